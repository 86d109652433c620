package org.upstate.server.testing;

import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.upstate.core.design.Design;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Role;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;

/** A lab whose study is a blinded comparison of two arms, with a consent form and one screening question. */
public final class Trial {
    public static final String QUESTION = "Age in years";
    public static final Design.Visit NIGHT =
            new Design.Visit("Night", true, 1, null, null, 0, 0, 0, LocalTime.of(22, 0), 540);

    public final Lab lab;
    public final String api;
    public final Viewer coordinator;

    public Trial() {
        this(new Lab());
    }

    public Trial(Lab lab) {
        this(lab, new Design.Scheme(Design.Method.BLOCKS, List.of(1, 2), List.of("site"), 0.8, true));
    }

    public Trial(Design.Scheme scheme) {
        this(new Lab(), scheme);
    }

    private Trial(Lab lab, Design.Scheme scheme) {
        this.lab = lab;
        api = "/api/v1/studies/" + lab.study;
        coordinator = viewer(Role.COORDINATOR);
        Design design = new Design(
                true,
                List.of(new Design.Arm("audible", "so-up", false), new Design.Arm("silent", "so-up", true)),
                Design.Order.ONE,
                List.of(),
                scheme,
                List.of(NIGHT),
                List.of(),
                List.of(new Design.Criterion(QUESTION, Design.Answer.NUMBER, 18.0, 40.0)),
                List.of());
        Lab.bean(Designs.class).save(coordinator, lab.study, 0, design, null);
        Lab.bean(Enrolment.class).addForm(coordinator, lab.study, new Enrolment.NewForm("Taking part", "I agree."));
    }

    /** Runs the jobs at the same moment, each on a thread of its own. */
    public static <T> List<T> atOnce(int jobs, IntFunction<T> job) {
        ExecutorService threads = Executors.newFixedThreadPool(jobs);
        CyclicBarrier start = new CyclicBarrier(jobs);
        try {
            List<CompletableFuture<T>> running = IntStream.range(0, jobs)
                    .mapToObj(i -> CompletableFuture.supplyAsync(
                            () -> {
                                try {
                                    start.await();
                                } catch (Exception e) {
                                    throw new IllegalStateException(e);
                                }
                                return job.apply(i);
                            },
                            threads))
                    .toList();
            return running.stream().map(CompletableFuture::join).toList();
        } finally {
            threads.shutdownNow();
        }
    }

    public Viewer viewer(Role role) {
        return Lab.bean(Accounts.class).viewer(lab.account(role)).orElseThrow();
    }

    public UUID candidate() {
        return Lab.bean(Participants.class)
                .add(coordinator, lab.study, new Participants.Candidate(lab.site, null, Map.of("sex", "F"), null))
                .id();
    }

    public UUID screened(int age) {
        UUID id = candidate();
        Lab.bean(Enrolment.class)
                .screen(coordinator, id, new Enrolment.Screening(0L, Map.of(QUESTION, String.valueOf(age)), null));
        return id;
    }

    public UUID consented() {
        UUID id = screened(25);
        Lab.bean(Enrolment.class).consent(coordinator, id, new Enrolment.Signature(1, LocalDate.of(2024, 1, 1)));
        return id;
    }

    public UUID randomised() {
        UUID id = consented();
        Lab.bean(Allocations.class).randomise(coordinator, id);
        return id;
    }

    /** What the bed would be told. */
    public static boolean isSham(UUID participant) {
        return Lab.bean(Allocations.class)
                .plan(participant, NIGHT)
                .orElseThrow()
                .sham();
    }
}
