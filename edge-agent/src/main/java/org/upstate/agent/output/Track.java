package org.upstate.agent.output;

import org.upstate.agent.stimulus.Stimulus;

/** One channel of a sound device. Only the device's thread uses it. */
interface Track {
    /** Whether it may play this at all, whatever the loop has decided. */
    default boolean admits(Stimulus stimulus) {
        return true;
    }

    void add(Stimulus stimulus, long firstFrame);

    /** The value at this frame, where full scale is 1. Frames are asked for in order. */
    double sample(long frame);

    /** Ends what must not play out after a pause, as soon as is safe, and says whether there was any. */
    default boolean cut(long frame) {
        return false;
    }

    /** Starts to end everything; returns whether the track has fallen silent by this frame. */
    default boolean fadeOut(long frame) {
        return true;
    }
}
