package org.upstate.core.link;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

/** A frame of the WebSocket. Events are numbered from 1 and stored once; status and trace are only shown. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "message", defaultImpl = Message.Unknown.class)
@JsonSubTypes({
    @JsonSubTypes.Type(value = Message.Hello.class, name = "hello"),
    @JsonSubTypes.Type(value = Message.Welcome.class, name = "welcome"),
    @JsonSubTypes.Type(value = Message.Refused.class, name = "refused"),
    @JsonSubTypes.Type(value = Message.Events.class, name = "events"),
    @JsonSubTypes.Type(value = Message.Ack.class, name = "ack"),
    @JsonSubTypes.Type(value = Message.Status.class, name = "status"),
    @JsonSubTypes.Type(value = Message.Trace.class, name = "trace"),
    @JsonSubTypes.Type(value = Message.Pause.class, name = "pause"),
    @JsonSubTypes.Type(value = Message.End.class, name = "end"),
    @JsonSubTypes.Type(value = Message.Ended.class, name = "ended")
})
public sealed interface Message {
    /** The agent's first frame on every connection. */
    record Hello(int linkVersion, SessionInfo session) implements Message {}

    /** The server's answer: the agent sends on from the next number. */
    record Welcome(long storedThrough) implements Message {}

    /** The server's answer when trying again cannot help. */
    record Refused(String reason) implements Message {}

    /** Consecutive events of the journal. */
    record Events(long firstSequence, List<Event> events) implements Message {}

    /** Sent after the commit. */
    record Ack(long storedThrough) implements Message {}

    /**
     * The loop's state, a few times a second.
     *
     * @param closedBecause why the gate is closed; null while it is open
     * @param quality {@code good}, or what is wrong with the signal
     */
    record Status(
            double timeS,
            @Nullable Stage stage,
            double confidence,
            @Nullable String closedBecause,
            String quality,
            boolean paused,
            int stimuli)
            implements Message {}

    /** The newest samples of the signal that the loop follows, without its offset. */
    record Trace(double startS, double rateHz, List<Float> uv) implements Message {}

    /** From the server: pause stimulation, or resume it. */
    record Pause(boolean paused) implements Message {}

    /** The night is over, and these files will be uploaded. Sent once every event is acknowledged. */
    record End(long lastSequence, double durationS, List<String> files) implements Message {}

    /** The server has stored the end. */
    record Ended() implements Message {}

    /** A message of a later release; it is ignored. */
    record Unknown() implements Message {}
}
