package org.upstate.server.demo;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.upstate.core.design.Design;
import org.upstate.core.task.Step;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.design.Planning;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.schedule.Slot;
import org.upstate.server.schedule.Visits;
import org.upstate.server.study.Studies;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.study.StudyView;
import org.upstate.server.task.SimulatedSittings;
import org.upstate.server.task.TaskLinks;

/** A short memory study with simulated results, in which a guest can take part. */
@Component
class SampleTasks {
    private static final String STUDY = "Simulated memory study";
    private static final String EVENING = "Evening";
    private static final String NAP = "Nap";
    private static final int SIMULATED = 8;

    private final Studies studies;
    private final Planning planning;
    private final Participants participants;
    private final Enrolment enrolment;
    private final Allocations allocations;
    private final Visits visits;
    private final TaskLinks links;
    private final SimulatedSittings sittings;

    SampleTasks(
            Studies studies,
            Planning planning,
            Participants participants,
            Enrolment enrolment,
            Allocations allocations,
            Visits visits,
            TaskLinks links,
            SimulatedSittings sittings) {
        this.studies = studies;
        this.planning = planning;
        this.participants = participants;
        this.enrolment = enrolment;
        this.allocations = allocations;
        this.visits = visits;
        this.links = links;
        this.sittings = sittings;
    }

    /** Makes the study unless an earlier demo did, and books a new guest's evening for now. */
    String guestLink(Viewer by, UUID site) {
        UUID study = studies.studies(by).stream()
                .filter(each -> each.name().equals(STUDY))
                .map(StudyView::id)
                .findFirst()
                .orElseGet(() -> add(by, site));
        ParticipantView guest = enrol(by, study, site, null);
        LocalDateTime now = LocalDateTime.now(ZoneId.of(guest.timeZone())).truncatedTo(ChronoUnit.MINUTES);
        Slot slot = new Slot(EVENING, now.toLocalDate(), now.toLocalTime(), null, null);
        return links.make(
                        by,
                        visits.book(by, guest.id(), new Visits.Series(List.of(slot)))
                                .get(0)
                                .id())
                .path();
    }

    private UUID add(Viewer by, UUID site) {
        StudyDesign study = planning.start(
                by, new Planning.NewStudy(STUDY, "antony-2018", List.of(new Planning.SiteTarget(site, 20))));
        Design paper = study.design();
        Design.Visit evening = new Design.Visit(EVENING, false, 0, null, null, 0, 0, 0, LocalTime.of(19, 0), 120);
        List<Design.Sitting> around = List.of(
                new Design.Sitting(EVENING, Design.Phase.BEFORE_SLEEP),
                new Design.Sitting(NAP, Design.Phase.AFTER_SLEEP));
        List<Design.Task> tasks = List.of(
                task("Sleepiness", "Simulated ratings.", Design.TaskKind.QUESTIONNAIRE, around, "forms=sleepiness"),
                task(
                        "Vigilance",
                        "Simulated, and cut to six trials.",
                        Design.TaskKind.VIGILANCE,
                        around,
                        "trials=6",
                        "pause=1-4s"),
                task(
                        "Item-location memory",
                        "Simulated, with less forgetting planted in the late condition.",
                        Design.TaskKind.ITEM_LOCATION,
                        List.of(new Design.Sitting(EVENING, Design.Phase.LEARNING), around.get(0), around.get(1)),
                        "items=10",
                        "study=2s",
                        "feedback=1s",
                        "pause=500ms",
                        "most_rounds=4"));
        planning.save(
                by,
                study.id(),
                new Planning.DesignEdit(
                        study.version(),
                        new Design(
                                false,
                                paper.arms(),
                                paper.armOrder(),
                                paper.factors(),
                                paper.scheme(),
                                List.of(evening, paper.visits().get(0)),
                                tasks,
                                List.of(),
                                paper.inclusion()),
                        null));
        enrolment.addForm(
                by, study.id(), new Enrolment.NewForm("Sample form", "Your ethics committee's wording goes here."));
        for (int i = 1; i <= SIMULATED; i++) {
            UUID person = enrol(by, study.id(), site, "SIM-" + (200 + i)).id();
            SimulatedSittings.Responder responder = new Learner(new Random(i));
            sittings.play(by, person, EVENING, responder);
            // The last has not slept yet.
            if (i < SIMULATED) {
                sittings.play(by, person, NAP, responder);
            }
        }
        return study.id();
    }

    private ParticipantView enrol(Viewer by, UUID study, UUID site, @Nullable String code) {
        ParticipantView person = participants.add(by, study, new Participants.Candidate(site, code, Map.of(), null));
        enrolment.screen(by, person.id(), new Enrolment.Screening(person.version(), Map.of(), null));
        enrolment.consent(by, person.id(), new Enrolment.Signature(1, LocalDate.now(ZoneId.of(person.timeZone()))));
        allocations.randomise(by, person.id());
        return person;
    }

    private static Design.Task task(
            String name, String description, Design.TaskKind kind, List<Design.Sitting> sittings, String... settings) {
        return new Design.Task(name, description, List.of(), kind, List.of(settings), sittings, List.of());
    }

    /** Gets nearer with each round, and forgets a little over the nap. */
    private static final class Learner implements SimulatedSittings.Responder {
        private final Random random;
        private final double skill;
        private final Map<String, Double> errorsPx = new HashMap<>();

        Learner(Random random) {
            this.random = random;
            skill = random.nextDouble(0.75, 1.25);
        }

        @Override
        public SimulatedSittings.@Nullable Response respond(Design.Phase phase, Step step, @Nullable String condition) {
            if ("question".equals(step.screen().get("module"))) {
                return new SimulatedSittings.Response(
                        String.valueOf(random.nextInt(3) + (phase.followsSleep() ? 1 : 3)), null, null);
            }
            if (!(step.screen().get("x") instanceof Number x && step.screen().get("y") instanceof Number y)) {
                return new SimulatedSittings.Response(
                        "press", Math.rint(230 * skill + 70 * random.nextExponential()), null);
            }
            double lastPx = errorsPx.getOrDefault(step.item(), 0.0);
            if (step.mayBeSkipped() && lastPx <= 150) {
                return null;
            }
            double errorPx = switch (phase) {
                case LEARNING -> skill * random.nextDouble(40, 380) / Math.sqrt(Math.max(1, step.block()));
                case BEFORE_SLEEP -> skill * random.nextDouble(25, 130);
                default -> Math.abs(0.8 * lastPx + ("late".equals(condition) ? 24 : 44) + random.nextGaussian(0, 22));
            };
            errorsPx.put(step.item(), errorPx);
            return new SimulatedSittings.Response(
                    null, null, step.block() == 0 ? null : List.of(x.doubleValue() + errorPx, y.doubleValue()));
        }
    }
}
