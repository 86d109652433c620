package org.upstate.agent.loop;

import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.recording.Event;

/** Where the loop's decisions go. Every call is on the loop's thread, and must not block. */
public interface LoopListener {
    /** Anything but a stimulus that passed the interlock. */
    void event(Event event);

    /** A stimulus to deliver. Its event is the listener's to record, with the true onset or as withheld. */
    void stimulus(Stimulus stimulus);

    /** The door has shut: drop what has not started, and cut a running current short. */
    default void cancel(Reason reason) {}

    /** The signal that the loop follows, without its offset, 100 times a second. */
    default void trace(double timeS, double uv) {}
}
