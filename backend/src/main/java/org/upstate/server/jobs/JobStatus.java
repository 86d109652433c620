package org.upstate.server.jobs;

import org.jspecify.annotations.Nullable;

/**
 * How a job stands.
 *
 * @param progress the share that is done
 * @param failure why it failed, for people
 */
public record JobStatus(
        State state, double progress, @Nullable String failure) {
    /** A job that a restart cut off stays running until it has been done again. */
    public enum State {
        QUEUED,
        RUNNING,
        DONE,
        FAILED
    }

    public boolean pending() {
        return state == State.QUEUED || state == State.RUNNING;
    }
}
