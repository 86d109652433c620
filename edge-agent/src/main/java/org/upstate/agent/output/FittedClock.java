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

    /** An amplifier with no crystal can be this far off, and is believed if it keeps to a straight line. */
    private static final double STEEPEST_STRAIGHT = 1e-2;

    private static final double STEP_S = 0.005;

    /** A longer gap in an amplifier's samples may have been measured with the computer's clock, and so hide a step. */
    private static final double LONGEST_COUNTED_GAP_S = 0.08;

    private final double[] binDeviceS = new double[BINS];
    private final double[] binLagS = new double[BINS];
    private long bins;
    private double binEndsS;
    private double newestS;
    private long originNanos;
    private double slope;
    /** The arrival that the line runs through. */
    private double anchorS;

    private double anchorLagS;

    /** Notes a block of samples, from its first to its last, and starts afresh if a long gap lies before it. */
    public void observe(double firstS, double lastS, long nanos) {
        if (firstS - newestS > LONGEST_COUNTED_GAP_S) {
            restart();
        }
        newestS = lastS;
        observe(lastS, nanos);
    }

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
            fitLevel();
        }
    }

    /** Forgets the past, after the device has stopped and started. */
    public void restart() {
        bins = 0;
    }

    /** When the device reaches this time of its own. */
    public long nanosAt(double deviceS) {
        return originNanos + Math.round((deviceS * (1 + slope) + levelS()) * 1e9);
    }

    /** The device's own time at this moment. */
    public double deviceSAt(long nanos) {
        return ((nanos - originNanos) / 1e9 - levelS()) / (1 + slope);
    }

    /** A later level counts only once it has been steady: a backlog, being caught up, must go on looking old. */
    private void fitLevel() {
        long oldest = Math.max(0, bins - LEVEL_BINS);
        int best = earliest(oldest, bins);
        double nearS = residualS(best) + STEP_S;
        boolean steady = bins < LEVEL_BINS || (residualS(index(oldest)) < nearS && residualS(index(bins - 2)) < nearS);
        if (steady || residualS(best) < levelS() + STEP_S) {
            anchorS = binDeviceS[best];
            anchorLagS = binLagS[best];
        }
    }

    private double levelS() {
        return anchorLagS - slope * anchorS;
    }

    private void fitSlope() {
        long held = Math.min(bins, BINS);
        if (held < LEAST_BINS_FOR_SLOPE) {
            return;
        }
        int older = earliest(bins - held, bins - held + held / 3);
        int newer = earliest(bins - held / 3, bins);
        double fitted = (binLagS[newer] - binLagS[older]) / (binDeviceS[newer] - binDeviceS[older]);
        if (Math.abs(fitted) <= STEEPEST || (Math.abs(fitted) <= STEEPEST_STRAIGHT && isStraight(older, fitted))) {
            slope = fitted;
        }
    }

    /** Whether nearly all bins lie close to this line, as they cannot on both sides of a step. */
    private boolean isStraight(int through, double fitted) {
        long held = Math.min(bins, BINS);
        double closeS = Math.abs(fitted) * held * BIN_S / 10;
        int close = 0;
        for (int index = 0; index < held; index++) {
            double offS = binLagS[index] - binLagS[through] - fitted * (binDeviceS[index] - binDeviceS[through]);
            close += Math.abs(offS) < closeS ? 1 : 0;
        }
        return close >= 0.8 * held;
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
