package org.upstate.server.demo;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.springframework.stereotype.Component;
import org.upstate.core.design.Design;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.design.Planning;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.StudyDesign;

/** A blinded crossover in mid-recruitment, with codes and no people behind them. */
@Component
class SampleTrial {
    private static final int CANDIDATES = 14;
    private static final int RANDOMISED = 9;

    private final Planning planning;
    private final Participants participants;
    private final Enrolment enrolment;
    private final Allocations allocations;

    SampleTrial(Planning planning, Participants participants, Enrolment enrolment, Allocations allocations) {
        this.planning = planning;
        this.participants = participants;
        this.enrolment = enrolment;
        this.allocations = allocations;
    }

    void add(Viewer by, UUID site) {
        StudyDesign study = planning.start(
                by,
                new Planning.NewStudy("Simulated crossover", "jones-2018", List.of(new Planning.SiteTarget(site, 24))));
        enrolment.addForm(
                by, study.id(), new Enrolment.NewForm("Sample form", "Your ethics committee's wording goes here."));
        for (int i = 0; i < CANDIDATES; i++) {
            ParticipantView person = participants.add(
                    by,
                    study.id(),
                    new Participants.Candidate(
                            site, "SIM-" + (101 + i), Map.of("sex", i % 2 == 0 ? "female" : "male"), null));
            if (i <= RANDOMISED + 2) {
                enrolment.screen(
                        by,
                        person.id(),
                        new Enrolment.Screening(
                                person.version(), answers(study.design(), i == RANDOMISED ? 52 : 21 + i), null));
            }
            if (i < RANDOMISED) {
                enrolment.consent(
                        by, person.id(), new Enrolment.Signature(1, LocalDate.now(ZoneId.of(person.timeZone()))));
                allocations.randomise(by, person.id());
            }
            if (i == 0) {
                enrolment.leave(
                        by,
                        person.id(),
                        new Enrolment.Leaving(ParticipantView.Status.WITHDRAWN, "Could not sleep in the lab"));
            }
        }
    }

    private static Map<String, String> answers(Design design, int age) {
        return design.eligibility().stream()
                .collect(Collectors.toMap(
                        Design.Criterion::question,
                        criterion -> criterion.eligible() == Design.Answer.NUMBER
                                ? String.valueOf(age)
                                : criterion.eligible().name()));
    }
}
