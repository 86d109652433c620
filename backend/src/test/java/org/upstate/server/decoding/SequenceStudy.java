package org.upstate.server.decoding;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Role;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.Participants;
import org.upstate.server.schedule.Slot;
import org.upstate.server.schedule.Visits;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;
import tools.jackson.databind.JsonNode;

/** A study from the sequence-tmr template, whose beds send short recordings of the simulated sleeper. */
final class SequenceStudy {
    static final String ADAPTATION = "Adaptation night";
    static final String EVENING = "Evening practice";
    static final String EXPERIMENTAL = "Experimental night";

    private static final int RATE_HZ = 100;
    private static final List<String> CHANNELS = List.of("Fz", "M1", "C5", "C6", "CP3", "CP4");

    final Lab lab = new Lab();
    final String username = lab.account(Role.COORDINATOR);
    final Http coordinator = Lab.byToken(username);
    final UUID id;
    final String api;

    private final Viewer viewer = Lab.bean(Accounts.class).viewer(username).orElseThrow();
    private final Path folder;
    private int recordings;

    SequenceStudy(Path folder) {
        this.folder = folder;
        Map<String, Object> form = Map.of(
                "name",
                "Sequences " + lab.site.toString().substring(0, 8),
                "template",
                "sequence-tmr",
                "sites",
                List.of(Map.of("siteId", lab.site, "target", 12)));
        id = UUID.fromString(coordinator
                .call("POST", "/api/v1/studies", form, JsonNode.class)
                .get("id")
                .asString());
        api = "/api/v1/studies/" + id;
        Lab.bean(Enrolment.class).addForm(viewer, id, new Enrolment.NewForm("Taking part", "I agree."));
    }

    UUID enrol(String code, int age) {
        UUID person = Lab.bean(Participants.class)
                .add(viewer, id, new Participants.Candidate(lab.site, code, Map.of(), null))
                .id();
        Map<String, String> answers = Map.of(
                "Age in years", "" + age,
                "Has a sleep, neurological or psychiatric disorder", "no",
                "Takes medication that affects sleep", "no",
                "Has normal hearing", "yes");
        Lab.bean(Enrolment.class).screen(viewer, person, new Enrolment.Screening(0L, answers, null));
        Lab.bean(Enrolment.class).consent(viewer, person, new Enrolment.Signature(1, LocalDate.of(2024, 1, 1)));
        Lab.bean(Allocations.class).randomise(viewer, person);
        return person;
    }

    /** Gives a new bed on which the visit is due. The participant's earlier visits move into the past. */
    UUID book(UUID person, String visit) {
        UUID bed = lab.newBed();
        JdbcClient sql = Lab.bean(JdbcClient.class);
        // Oldest first, so that no visit lands on one that has yet to move.
        for (UUID booking : sql.sql("select id from booking where participant_id = ? order by starts_at")
                .param(person)
                .query(UUID.class)
                .list()) {
            sql.sql("""
                            update booking set starts_at = starts_at - interval '2 days', ends_at = ends_at - interval '2 days'
                            where id = ?""").param(booking).update();
        }
        LocalDateTime now = LocalDateTime.now(ZoneId.of("Europe/Brussels")).withNano(0);
        Lab.bean(Visits.class)
                .book(
                        viewer,
                        person,
                        new Visits.Series(List.of(new Slot(visit, now.toLocalDate(), now.toLocalTime(), bed, null))));
        return bed;
    }

    /** The evening's trials are imagery, with as many key presses between them, of which the EEG shows nothing. */
    void record(UUID person, String visit, int trials, double shareLeft) throws IOException {
        boolean awake = visit.equals(EVENING);
        Sleeper sleeper = new Sleeper(++recordings, 31, RATE_HZ, awake ? Stage.W : Stage.N3);
        SplittableRandom random = new SplittableRandom(recordings);
        List<Event> events = new ArrayList<>(List.of(Event.at(Event.STAGE, 0, "W", null)));
        events.add(Event.at(Event.STAGE, 6, awake ? "W" : "N3", null));
        FakeAgent agent = lab.agentOn(book(person, visit));
        boolean high = agent.http
                .get(Link.ASSIGNMENT, Assignment.class)
                .settings()
                .toString()
                .contains("a5");
        List<String> tones = high ? List.of("a5", "b5", "c-sharp5", "d5") : List.of("c4", "d4", "e4", "f4");
        double onsetS = 5;
        for (int trial = 0; trial < trials; trial++, onsetS += random.nextDouble(1.5, 2)) {
            boolean left = random.nextDouble() < shareLeft;
            if (visit.equals(ADAPTATION)) {
                sleeper.hear(onsetS, 40);
            } else {
                sleeper.hearLearned(onsetS, 40, left);
            }
            if (awake) {
                events.add(event(Event.TASK, onsetS, "Motor imagery", left ? "A hand=left" : "A hand=right"));
                events.add(event(Event.TASK, onsetS + 0.9, "Serial reaction time", "A hand=right"));
            } else {
                events.add(event(Event.CUE, onsetS, "cued", tones.get((left ? 0 : 2) + trial % 2)));
            }
        }
        send(agent, events, sleeper, (int) onsetS + 3);
    }

    private void send(FakeAgent agent, List<Event> events, Sleeper sleeper, int seconds) throws IOException {
        Path files = Files.createDirectory(folder.resolve(agent.session.id().toString()));
        SampleBlock all = new SampleBlock(sleeper.info().channels().size(), seconds * RATE_HZ);
        sleeper.fill(all, all.capacityFrames());
        SampleBlock some = new SampleBlock(CHANNELS.size(), all.frames());
        int[] places =
                CHANNELS.stream().mapToInt(sleeper.info().labels()::indexOf).toArray();
        for (int at = 0; at < some.uv().length; at++) {
            some.uv()[at] = all.uv()[at / places.length * all.channels() + places[at % places.length]];
        }
        some.holds(0, all.frames());
        StreamInfo info = new StreamInfo(
                "test",
                RATE_HZ,
                CHANNELS.stream().map(StreamInfo.Channel::named).toList());
        try (BrainVisionWriter writer =
                new BrainVisionWriter(files, "recording", info, LocalDateTime.of(2026, 3, 2, 22, 30))) {
            writer.write(some);
        }
        try (Socket link = agent.connect(0)) {
            link.ask(new Message.Events(1, events));
            assertThat(link.ask(new Message.End(events.size(), seconds, FakeAgent.FILES)))
                    .isEqualTo(new Message.Ended());
        }
        for (String name : FakeAgent.FILES) {
            agent.upload(name, Files.readAllBytes(files.resolve(name)));
        }
    }

    private static Event event(String type, double onsetS, String condition, String item) {
        return new Event(type, onsetS, 0.2, onsetS, onsetS, condition, item, null, Map.of());
    }
}
