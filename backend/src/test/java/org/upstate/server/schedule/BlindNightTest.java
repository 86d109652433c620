package org.upstate.server.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.link.Pairing;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.protocol.Presets;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.server.access.Role;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;
import tools.jackson.databind.json.JsonMapper;

/** What a running night of a blinded study shows, and to whom. */
class BlindNightTest {
    private final Crossover study = new Crossover(Presets.text("jones-2018"));
    private final Lab lab = study.trial.lab;
    private final UUID person = study.trial.randomised();
    private final UUID booking = study.book(person, study.slot("Night 1", 1)).id();
    private final SessionInfo session = new SessionInfo(
            UUID.randomUUID(),
            booking,
            Instant.now(),
            "simulated:",
            true,
            "so-up",
            "ab",
            100,
            List.of("Fz"),
            List.of());
    private final Http bed = Lab.anonymous()
            .with(
                    "Authorization",
                    "Bearer "
                            + Lab.anonymous()
                                    .call(
                                            "POST",
                                            Link.PAIR,
                                            new Pairing.Request(lab.pairingCode(study.bed)),
                                            Pairing.class)
                                    .token());

    @Test
    void aBlindedViewerGetsNoEegNearAStimulusAndNoDetections() {
        Event wave = Event.span(Event.SLOW_WAVE, 11, 1, 13);
        Event burst = Event.span(Event.BURST, 100, 60, 100);
        Event note = Event.at("note", 170, null, "Turned over");
        String live = "/api/v1/live?session=" + session.id();
        try (Socket link = connect();
                Socket blinded = lab.as(Role.INVESTIGATOR).socket(live);
                Socket sighted = lab.as(Role.STATISTICIAN).socket(live)) {
            blinded.next();
            sighted.next();
            show(link, 1, "stage", 0);
            show(link, 10, null, 0);
            link.ask(new Message.Events(1, List.of(wave)));
            show(link, 39, "stage", 0);
            show(link, 41, "stage", 0);
            show(link, 100, "stage", 1);
            link.ask(new Message.Events(2, List.of(burst, wave)));
            show(link, 189, "paused", 1);
            show(link, 191, "paused", 1);
            link.ask(new Message.Events(4, List.of(note)));

            assertThat(until(blinded, note))
                    .containsExactly(
                            trace(1),
                            trace(41),
                            new Message.Events(1, List.of(burst)),
                            trace(191),
                            new Message.Events(2, List.of(note)));
            assertThat(until(sighted, note)).hasSize(10);
        }
        String events = "/api/v1/sessions/" + session.id() + "/events?after=1";
        assertThat(lab.as(Role.TECHNICIAN).get(events, Event[].class)).containsExactly(note);
        assertThat(lab.as(Role.STATISTICIAN).get(events, Event[].class)).containsExactly(burst, wave, note);
    }

    @Test
    void aBarEndsStimulationNowAndOnEveryLaterConnection() {
        for (boolean first : List.of(true, false)) {
            try (Socket link = connect()) {
                if (first) {
                    study.rateSeven(person);
                }
                assertThat(Link.decode(link.next(), Message.class)).isEqualTo(new Message.Pause(true));
                assertThat(Link.decode(link.next(), Message.class)).isEqualTo(new Message.Forbid());
                assertThat(Lab.admin()
                                .status(
                                        "POST",
                                        "/api/v1/sessions/" + session.id() + "/commands",
                                        Map.of("action", "resume")))
                        .isEqualTo(409);
            }
        }
    }

    private Socket connect() {
        Socket link = bed.socket(Link.SOCKET);
        assertThat(link.ask(new Message.Hello(Link.VERSION, session))).isInstanceOf(Message.Welcome.class);
        return link;
    }

    private static Message trace(double startS) {
        return new Message.Trace(startS, 100, List.of(1f, 2f));
    }

    private static void show(Socket link, double timeS, String closedBecause, int stimuli) {
        link.send(trace(timeS));
        link.send(new Message.Status(timeS + 0.1, Stage.N3, 1, closedBecause, "good", false, stimuli));
    }

    private static List<Message> until(Socket watcher, Event last) {
        List<Message> seen = new ArrayList<>();
        while (true) {
            Message message = Link.decode(
                    JsonMapper.shared().readTree(watcher.next()).get("message").toString(), Message.class);
            if (!(message instanceof Message.Status)) {
                seen.add(message);
            }
            if (message instanceof Message.Events batch && batch.events().contains(last)) {
                return seen;
            }
        }
    }
}
