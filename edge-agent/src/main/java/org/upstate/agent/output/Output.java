package org.upstate.agent.output;

import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.stimulus.Stimulus;

/** A device that gives stimuli at their time. Each that is scheduled is reported once to the {@link Delivery}. */
public interface Output extends AutoCloseable {
    /** Starts the stimulus at this moment of the samples' clock, or not at all. For the loop's thread. */
    void schedule(Stimulus stimulus, long onsetNanos);

    /** Drops what has not started, and ends a current as soon as is safe. For the loop's thread. */
    void cancel(Reason reason);

    /** Why the device can be used no more tonight; null while it can. */
    @Nullable
    String fault(long nowNanos);

    /** What a technician should put right, after which the device works again; else null. */
    default @Nullable String trouble() {
        return null;
    }

    /** Call it once the loop has ended. */
    @Override
    void close();
}
