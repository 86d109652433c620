package org.upstate.agent.output;

/**
 * Maps a device's own time, its count of samples over its nominal rate, to {@link System#nanoTime}.
 *
 * <p>News of a sample can come late but never early, so the line runs along the earliest arrivals: their level over the
 * last seconds, and their slope over the last minutes. Jitter therefore leaves it alone, and drift moves it. One thread
 * uses it, and it allocates nothing.
 */
public final class FittedClock {
    private static final double BIN_S = 1;
    private static final int BINS = 120;
    private static final int LEVEL_BINS = 10;
    private static final int LEAST_BINS_FOR_SLOPE = 20;
    /** Crystals are within 100 parts in a million; a slope beyond this is a step, not drift. */
    private static final double STEEPEST = 1e-3;

    private final double[] binDeviceS = new double[BINS];
    private final double[] binLagS = new double[BINS];
    private long bins;
    private double binEndsS;
    private long originNanos;
    private double slope;
    private double levelS;

    /** Notes that the device had reached this time of its own by this moment. */
    public void observe(double deviceS, long nanos) {
        if (bins == 0) {
            originNanos = nanos - Math.round(deviceS * 1e9);
        }
        double lagS = (nanos - originNanos) / 1e9 - deviceS;
        boolean opensBin = bins == 0 || deviceS >= binEndsS;
        if (opensBin) {
            bins++;
            binEndsS = deviceS + BIN_S;
        }
        int newest = index(bins - 1);
        if (opensBin || lagS - slope * deviceS < residualS(newest)) {
            binDeviceS[newest] = deviceS;
            binLagS[newest] = lagS;
            if (opensBin) {
                fitSlope();
            }
            levelS = residualS(earliest(Math.max(0, bins - LEVEL_BINS), bins));
        }
    }

    /** Forgets the past, after the device has stopped and started. */
    public void restart() {
        bins = 0;
    }

    /** When the device reaches this time of its own. */
    public long nanosAt(double deviceS) {
        return originNanos + Math.round((deviceS * (1 + slope) + levelS) * 1e9);
    }

    /** The device's own time at this moment. */
    public double deviceSAt(long nanos) {
        return ((nanos - originNanos) / 1e9 - levelS) / (1 + slope);
    }

    private void fitSlope() {
        long held = Math.min(bins, BINS);
        if (held < LEAST_BINS_FOR_SLOPE) {
            return;
        }
        int older = earliest(bins - held, bins - held + held / 3);
        int newer = earliest(bins - held / 3, bins);
        double fitted = (binLagS[newer] - binLagS[older]) / (binDeviceS[newer] - binDeviceS[older]);
        slope = Math.max(-STEEPEST, Math.min(STEEPEST, fitted));
    }

    private int earliest(long fromBin, long untilBin) {
        int best = index(fromBin);
        for (long bin = fromBin + 1; bin < untilBin; bin++) {
            best = residualS(index(bin)) < residualS(best) ? index(bin) : best;
        }
        return best;
    }

    private double residualS(int index) {
        return binLagS[index] - slope * binDeviceS[index];
    }

    private static int index(long bin) {
        return (int) (bin % BINS);
    }
}
