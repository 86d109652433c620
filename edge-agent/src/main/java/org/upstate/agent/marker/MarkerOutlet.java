package org.upstate.agent.marker;

import java.io.Closeable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Sends markers at their time, on a thread of its own. Any thread may call it, and no call but close waits. */
public interface MarkerOutlet extends Closeable {
    enum Fate {
        SENT,
        /** It could not leave within the address's {@code late} of its time, so it was not sent. */
        LATE,
        CANCELLED,
        /** The device or the code was at fault. If a write broke off, the marker may still have left. */
        FAILED
    }

    /**
     * What became of one marker.
     *
     * @param nanos when it was handed to the port, or given up, on {@link System#nanoTime}'s clock
     * @param cause in a line, if it was late or failed
     */
    record Outcome(Fate fate, long nanos, @Nullable String cause) {
        public boolean wasSent() {
            return fate == Fate.SENT;
        }
    }

    /**
     * Queues a marker, in any order of time. A trigger box sends the code, and LSL and UDP send the text.
     *
     * @param code from 1 to 255, which every kind can carry; a Cedrus box and NIC take more
     * @param dueNanos on {@link System#nanoTime}'s clock
     * @return always completes, never exceptionally, and mostly on the outlet's thread: a callback must not block
     */
    CompletableFuture<Outcome> send(int code, String text, long dueNanos);

    /** Drops every marker that has not begun to leave. A pulse that has begun ends as usual. */
    void cancel();

    /** Why the device cannot be reached now, or null. The outlet keeps trying to reach it. */
    @Nullable
    String trouble();

    /** Cancels what is waiting, and leaves every line low. */
    @Override
    void close();
}
