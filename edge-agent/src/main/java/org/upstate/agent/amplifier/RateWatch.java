package org.upstate.agent.amplifier;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Notices a stream whose frames keep coming at another rate than it is said to have. */
final class RateWatch {
    private static final double WINDOW_S = 2;
    /** A stall and its backlog spoil two windows, in opposite directions. */
    private static final int WINDOWS = 3;

    private static final double TOLERANCE = 0.1;

    private final double rateHz;
    private boolean counting;
    private long sinceNanos;
    private long frames;
    /** Windows in a row that were too fast, or if negative too slow. */
    private int run;

    private @Nullable String complaint;

    RateWatch(double rateHz) {
        this.rateHz = rateHz;
    }

    /** The time since the last frames says nothing about the rate. */
    void interrupt() {
        counting = false;
    }

    void lost(long count) {
        frames += count;
    }

    void saw(int count, long nanos) {
        frames += count;
        double elapsedS = (nanos - sinceNanos) / 1e9;
        if (counting && elapsedS < WINDOW_S) {
            return;
        }
        if (counting) {
            judge(frames / elapsedS);
        }
        counting = true;
        sinceNanos = nanos;
        frames = 0;
    }

    @Nullable
    String complaint() {
        return complaint;
    }

    private void judge(double measuredHz) {
        int side = Math.abs(measuredHz / rateHz - 1) <= TOLERANCE ? 0 : measuredHz > rateHz ? 1 : -1;
        run = side * run > 0 ? run + side : side;
        if (side == 0) {
            complaint = null;
        } else if (Math.abs(run) == WINDOWS) {
            complaint = String.format(
                    Locale.ROOT,
                    "about %.0f samples come each second, not %.0f; check the rate and the number of channels",
                    measuredHz,
                    rateHz);
        }
    }
}
