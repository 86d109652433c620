package org.upstate.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.upstate.server.testing.FakeAgent.cues;

import java.net.http.WebSocketHandshakeException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.link.Message.Ack;
import org.upstate.core.link.Message.Refused;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;

class LinkTest {
    private final Lab lab = new Lab();
    private final FakeAgent agent = lab.newAgent();

    private List<Event> stored() {
        return List.of(Lab.admin().get(agent.route + "/events", Event[].class));
    }

    @Test
    void storesEachEventOnceHoweverOftenItIsSent() {
        try (Socket link = agent.connect(0)) {
            assertThat(link.ask(cues(1, 3))).isEqualTo(new Ack(3));
            assertThat(link.ask(cues(1, 2))).isEqualTo(new Ack(3));
            assertThat(link.ask(cues(2, 5))).isEqualTo(new Ack(5));
        }
        try (Socket link = agent.connect(5)) {
            assertThat(link.ask(cues(4, 4000))).as("a frame far over 64 kB").isEqualTo(new Ack(4000));
        }
        assertThat(stored()).isEqualTo(cues(1, 4000).events());
        assertThat(Lab.admin().get(agent.route).get("stimuli").asInt()).isEqualTo(4000);
    }

    @Test
    void storesOnceWhenTwoConnectionsRace() {
        agent.connect(0).close();

        IntStream.range(0, 16)
                .parallel()
                .forEach(i -> Lab.bean(Ingest.class).store(agent.session.id(), cues(1, 20 + i)));

        assertThat(stored()).isEqualTo(cues(1, 35).events());
    }

    @Test
    void keepsEveryDigitAndWhatItDoesNotKnow() {
        Event odd =
                new Event("later_kind", 0.1 + 0.2, 0, 1e-300, -0.0, "é", null, "x", Map.of("b", 1 / 3.0, "a", -0.0));
        try (Socket link = agent.connect(0)) {
            link.send("{\"message\": \"from_a_later_release\", \"with\": 1}");
            assertThat(link.ask(new Message.Events(1, List.of(odd)))).isEqualTo(new Ack(1));
        }
        assertThat(stored()).containsExactly(odd);
    }

    @Test
    void hangsUpWithoutStoringWhenEventsAreSkipped() {
        for (Message early : List.of(cues(2, 3), new Message.End(3, 30, List.of()))) {
            try (Socket link = agent.connect(0)) {
                link.send(early);
                assertThat(link.next()).isEqualTo(Socket.CLOSED);
            }
        }
        assertThat(stored()).isEmpty();
    }

    @Test
    void refusesWhatNoRetryCanMend() {
        Message anotherBeds = new Message.Hello(Link.VERSION, agent.session);
        agent.connect(0).close();
        FakeAgent other = lab.newAgent();
        for (Object first : List.of(anotherBeds, new Message.Hello(99, other.session), cues(1, 1), "{not json")) {
            try (Socket link = other.http.socket(Link.SOCKET)) {
                assertThat(link.ask(first)).isInstanceOf(Refused.class);
                assertThat(link.next()).isEqualTo(Socket.CLOSED);
            }
        }
        try (Socket link = agent.connect(0)) {
            assertThat(link.ask(new Message.End(0, 1, List.of("sub/file")))).isInstanceOf(Refused.class);
        }
    }

    @Test
    void aNewConnectionTakesOverAndGetsTheCommands() {
        assertThat(Lab.admin().status("POST", agent.route + "/pause", null)).isEqualTo(404);
        try (Socket older = agent.connect(0);
                Socket newer = agent.connect(0)) {
            assertThat(older.next()).isEqualTo(Socket.CLOSED);
            assertThat(Lab.admin().status("POST", agent.route + "/pause", null)).isEqualTo(202);
            assertThat(Link.decode(newer.next(), Message.class)).isEqualTo(new Message.Pause(true));
        }
        Lab.eventually().until(() -> Lab.admin().status("POST", agent.route + "/resume", null) == 409);
    }

    @Test
    void aWatcherGetsTheRecentPastThenTheNewsThenTheLostLink() {
        Message trace = new Message.Trace(0, 100, List.of(1f, 2f));
        Message status = new Message.Status(1, Stage.N3, 0.9, null, "good", false, 0);
        String live = "/api/v1/live?session=" + agent.session.id();
        Socket link = agent.connect(0);
        link.send(trace);
        link.send(status);
        link.ask(cues(1, 1));
        try (Socket watcher = Lab.admin().socket(live)) {
            assertThat(next(watcher).message()).isEqualTo(cues(1, 1));
            assertThat(next(watcher).message()).isEqualTo(trace);
            assertThat(next(watcher).message()).isEqualTo(status);
            link.ask(cues(1, 2));
            assertThat(next(watcher)).isEqualTo(new LiveSessions.Update(agent.session.id(), true, cues(2, 2)));
            link.close();
            assertThat(next(watcher).linked()).isFalse();
        }
        assertThatThrownBy(() ->
                        Lab.admin().with("Origin", "http://elsewhere.invalid").socket(live))
                .hasCauseInstanceOf(WebSocketHandshakeException.class);
    }

    private static LiveSessions.Update next(Socket watcher) {
        return Link.decode(watcher.next(), LiveSessions.Update.class);
    }
}
