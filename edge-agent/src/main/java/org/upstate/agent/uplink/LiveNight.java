package org.upstate.agent.uplink;

import java.util.List;
import org.upstate.core.link.Message;

/** What the uplink sees of a night that may still be running. Called on the uplink's thread. */
public interface LiveNight {
    /** A night that ended earlier. */
    LiveNight OVER = new LiveNight() {
        @Override
        public boolean isOver() {
            return true;
        }

        @Override
        public long syncedThrough() {
            return Long.MAX_VALUE;
        }

        @Override
        public List<Message> view() {
            return List.of();
        }

        @Override
        public void pauseFromServer(boolean paused) {}
    };

    /** Whether the journal and the recording are complete. */
    boolean isOver();

    /** The last event that may be sent. */
    long syncedThrough();

    /** The status, and the trace since the last call. */
    List<Message> view();

    void pauseFromServer(boolean paused);

    /** A task showed a trial at this {@link System#nanoTime}, give or take the uncertainty. */
    default void markTask(Message.Onset onset, long nanos, double uncertaintyMs) {}

    /** Ends stimulation so that nobody can resume it. */
    default void forbid() {
        pauseFromServer(true);
    }

    default Message.Done obeyServer(Message.Control control) {
        return new Message.Done(control.id(), false, "This night is over.");
    }
}
