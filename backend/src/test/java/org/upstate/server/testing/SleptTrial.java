package org.upstate.server.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.upstate.core.link.Message;
import org.upstate.core.recording.Event;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.analysis.StoredReports;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.Participants;
import org.upstate.server.protocol.Drafts;
import org.upstate.server.schedule.Slot;
import org.upstate.server.schedule.Visits;

/** A blinded {@link Trial} whose participants sleep their night at once, each in a new bed. */
public final class SleptTrial {
    public final Trial trial = new Trial();

    public SleptTrial() {
        Drafts drafts = Lab.bean(Drafts.class);
        Drafts.ProtocolDraft draft =
                drafts.add(trial.coordinator, trial.lab.study, new Drafts.NewProtocol("so-up", "so-up"));
        drafts.publish(trial.coordinator, draft.id(), new Drafts.ProtocolEdit(draft.version(), draft.yaml(), null));
    }

    public UUID enrol(String code, Map<String, String> attributes) {
        Viewer by = trial.coordinator;
        UUID id = Lab.bean(Participants.class)
                .add(by, trial.lab.study, new Participants.Candidate(trial.lab.site, code, attributes, null))
                .id();
        Lab.bean(Enrolment.class).screen(by, id, new Enrolment.Screening(0L, Map.of(Trial.QUESTION, "25"), null));
        Lab.bean(Enrolment.class).consent(by, id, new Enrolment.Signature(1, LocalDate.of(2024, 1, 1)));
        Lab.bean(Allocations.class).randomise(by, id);
        return id;
    }

    /** Two minutes of N2 with ten cues and these events. Returns the session once it is analysed. */
    public UUID sleep(UUID participant, Path scratch, Event... more) throws IOException {
        UUID bed = trial.lab.newBed();
        LocalDateTime now = LocalDateTime.now(ZoneId.of("Europe/Brussels"));
        Slot slot = new Slot(
                Trial.NIGHT.name(), now.toLocalDate(), now.toLocalTime().withNano(0), bed, null);
        Lab.bean(Visits.class).book(trial.coordinator, participant, new Visits.Series(List.of(slot)));
        FakeAgent agent = trial.lab.agentOn(bed);
        List<Event> events = new ArrayList<>(List.of(Event.at(Event.STAGE, 0, "N2", null)));
        events.addAll(FakeAgent.cues(1, 10).events());
        events.addAll(List.of(more));
        try (Socket link = agent.connect(0)) {
            link.ask(new Message.Events(1, events));
            agent.finishNight(link, events.size(), Files.createTempDirectory(scratch, "night"));
        }
        UUID session = agent.session.id();
        Lab.eventually()
                .until(() -> !Lab.bean(StoredReports.class)
                        .measures(List.of(session))
                        .isEmpty());
        return session;
    }
}
