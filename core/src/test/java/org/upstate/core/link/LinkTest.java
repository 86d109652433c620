package org.upstate.core.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

class LinkTest {
    @Test
    void everyMessageSurvivesEncoding() {
        SessionInfo session = new SessionInfo(
                new UUID(1, 2), null, Instant.EPOCH, "simulated:", true, "so-up", "ab", 250, List.of("Fz"), List.of());
        for (Message message : List.of(
                new Message.Hello(Link.VERSION, session),
                new Message.Welcome(3),
                new Message.Refused("why"),
                new Message.Events(4, List.of(Event.at(Event.STAGE, 0.1 + 0.2, "N2", null))),
                new Message.Ack(4),
                new Message.Status(1, Stage.N3, 0.9, null, "good", false, 2),
                new Message.Trace(1, 100, List.of(1.5f)),
                new Message.Pause(true),
                new Message.End(4, 60, List.of("recording.eeg")),
                new Message.Ended())) {
            assertThat(Link.decode(Link.encode(message), Message.class)).isEqualTo(message);
        }
    }

    @Test
    void whatALaterReleaseAddsIsIgnored() {
        assertThat(Link.decode("{\"message\":\"ack\",\"storedThrough\":7,\"more\":1}", Message.class))
                .isEqualTo(new Message.Ack(7));
        assertThat(Link.decode("{\"message\":\"novel\",\"x\":1}", Message.class))
                .isEqualTo(new Message.Unknown());
    }
}
