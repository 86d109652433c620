package org.upstate.core.link;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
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
    @JsonSubTypes.Type(value = Message.Forbid.class, name = "forbid"),
    @JsonSubTypes.Type(value = Message.Control.class, name = "control"),
    @JsonSubTypes.Type(value = Message.Done.class, name = "done"),
    @JsonSubTypes.Type(value = Message.Panel.class, name = "panel"),
    @JsonSubTypes.Type(value = Message.Sync.class, name = "sync"),
    @JsonSubTypes.Type(value = Message.Synced.class, name = "synced"),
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

    /** From the server: the participant has left or is barred, so stimulation ends and nobody can resume it. */
    record Forbid() implements Message {}

    /** From the server: one of the bedside console's commands, to be answered with {@link Done}. */
    record Control(UUID id, String action, @Nullable String value) implements Message {
        private static final List<String> ACTIONS =
                List.of("pause", "resume", "louder", "quieter", "stage", "note", "lights", "biocal", "spare", "stop");
        private static final int LONGEST_VALUE = 500;

        /** Refuses an unknown action, and a value that is not one line. */
        public Control checked() {
            if (action == null || !ACTIONS.contains(action)) {
                throw new BadInputException(
                        "There is no command " + action + "; allowed: " + String.join(", ", ACTIONS) + ".");
            }
            if (value != null
                    && (value.length() > LONGEST_VALUE || value.chars().anyMatch(Character::isISOControl))) {
                throw new BadInputException("The text must be one line of at most " + LONGEST_VALUE + " characters.");
            }
            return this;
        }
    }

    /** The agent's answer to a {@link Control}: what it did, or why it did not. */
    record Done(UUID id, boolean obeyed, String outcome) implements Message {}

    /**
     * How the bedside's controls stand, and what needs a person.
     *
     * @param volumeDb the technician's change to every cue's level
     * @param lights {@code on} or {@code off}; null until they are marked
     * @param followed the channels that the loop reads
     * @param spares for each of those that is replaced, the channel that is read in its place
     * @param channels all that the amplifier sends
     * @param alarms a sentence each
     */
    record Panel(
            double volumeDb,
            @Nullable String lights,
            List<String> followed,
            Map<String, String> spares,
            List<String> channels,
            List<String> alarms)
            implements Message {}

    /** The agent asks for the server's time, and for the onsets of a task that follow the last one it has. */
    record Sync(long askedNanos, long onsetsThrough) implements Message {}

    /** The answer, on the server's steady clock. */
    record Synced(long askedNanos, double serverMs, List<Onset> onsets) implements Message {}

    /** When a task showed a trial, on the server's steady clock, and how far off that can be. */
    record Onset(long number, String task, String label, int trial, double serverMs, double uncertaintyMs) {}

    /** The night is over, and these files will be uploaded. Sent once every event is acknowledged. */
    record End(long lastSequence, double durationS, List<String> files) implements Message {}

    /** The server has stored the end. */
    record Ended() implements Message {}

    /** A message of a later release; it is ignored. */
    record Unknown() implements Message {}
}
