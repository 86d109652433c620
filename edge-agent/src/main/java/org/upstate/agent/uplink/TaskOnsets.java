package org.upstate.agent.uplink;

import org.jspecify.annotations.Nullable;
import org.upstate.core.link.Message;

/** Fetches a task's onsets from the server, and moves them onto this computer's clock by the best recent round trip. */
final class TaskOnsets {
    private static final long ASK_EVERY_NANOS = 500_000_000;

    /** Two crystals drift apart by at most this share of the time. */
    private static final double DRIFT = 1e-4;

    private record RoundTrip(long middleNanos, double serverMs, double halfMs) {
        double uncertaintyMs(double atServerMs) {
            return halfMs + DRIFT * Math.abs(atServerMs - serverMs);
        }
    }

    private long askedNanos = System.nanoTime() - ASK_EVERY_NANOS;
    private long through;
    private @Nullable RoundTrip best;

    /** The server may have restarted, and with it its clock. */
    void reconnected() {
        best = null;
    }

    Message.@Nullable Sync due(long nowNanos) {
        if (nowNanos - askedNanos < ASK_EVERY_NANOS) {
            return null;
        }
        askedNanos = nowNanos;
        return new Message.Sync(nowNanos, through);
    }

    void answered(Message.Synced answer, long nowNanos, LiveNight night) {
        long halfNanos = (nowNanos - answer.askedNanos()) / 2;
        RoundTrip trip = new RoundTrip(answer.askedNanos() + halfNanos, answer.serverMs(), halfNanos / 1e6);
        if (best != null && best.uncertaintyMs(trip.serverMs()) < trip.halfMs()) {
            trip = best;
        }
        best = trip;
        for (Message.Onset onset : answer.onsets()) {
            if (onset.number() > through) {
                through = onset.number();
                night.markTask(
                        onset,
                        trip.middleNanos() + Math.round((onset.serverMs() - trip.serverMs()) * 1e6),
                        onset.uncertaintyMs() + trip.uncertaintyMs(onset.serverMs()));
            }
        }
    }
}
