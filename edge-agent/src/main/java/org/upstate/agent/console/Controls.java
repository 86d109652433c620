package org.upstate.agent.console;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.core.link.Message;
import org.upstate.core.recording.Stage;

/** What the person at the bedside sees of a night and can do to it. Any thread may call. */
public interface Controls {
    Message.Status status();

    /** What has ended stimulation unexpectedly; null if nothing has. */
    @Nullable
    String fault();

    /** Why the predictor held the latest cue back; null if it did not. */
    default @Nullable String heldBecause() {
        return null;
    }

    void pause(boolean paused);

    /** Scores the stage by eye; null hands back to the protocol's stager. */
    void score(@Nullable Stage stage);

    /** Carries out one of the commands that the live page has too. */
    default Message.Done obey(Message.Control control) {
        return new Message.Done(control.id(), false, "This night takes no commands.");
    }

    default Message.Panel panel() {
        return new Message.Panel(0, null, List.of(), Map.of(), List.of(), List.of());
    }

    /** Ends the night. */
    void stop();
}
