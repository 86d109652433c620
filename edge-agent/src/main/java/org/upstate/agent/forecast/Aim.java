package org.upstate.agent.forecast;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

/** Watches the forecast pass one target phase, and chooses the waves that are worth a cue, each at most once. */
final class Aim {
    private static final double TURN_RAD = 2 * Math.PI;
    /** A cue that is due later than this after the horizon is better left to the next sample's forecast. */
    private static final double LONGEST_WAIT_S = 0.007;
    /** A forecast that jumps past the target, or grows sure only just after it, can still be worth a cue. */
    private static final double LATE_RAD = Math.toRadians(20);

    private static final double CLOSE_RAD = Math.toRadians(40);
    private static final double HOPEFUL_SHARE = 0.4;
    private static final double SMALLEST_SIZE = 0.5;
    /** The bar counts only cues that the usual spacing lets through. */
    private static final double SPACING_SAMPLES = 2.5 * RATE_HZ;

    private static final double USUAL_SELECTIVITY = 0.5;

    final double targetRad;
    final Bias bias;

    private final double horizonS;
    private final Bar bar;
    private boolean armed;
    private long lastCounted = Long.MIN_VALUE / 2;

    Aim(double targetRad, double horizonS) {
        this.targetRad = targetRad;
        this.horizonS = horizonS;
        bias = new Bias(targetRad);
        bar = new Bar(targetRad, horizonS);
    }

    void restart() {
        armed = false;
    }

    /** Whether an older forecast leaves a chance of a cue at this sample, so that a new one is worth its cost. */
    boolean isClose(Outlook outlook, long sample, double selectivity) {
        double aheadRad = aheadRad(outlook);
        double movedRad = outlook.speedRadPerS * (double) (sample - outlook.sample) / RATE_HZ;
        return aheadRad > -LATE_RAD
                && aheadRad - movedRad < CLOSE_RAD
                && outlook.concentration > HOPEFUL_SHARE * bar.height(Math.min(selectivity, USUAL_SELECTIVITY));
    }

    /** Takes a new forecast, and returns how long after its horizon the cue is due, or NaN. */
    double waitS(Outlook outlook, double selectivity, boolean learnable) {
        double aheadRad = aheadRad(outlook);
        double waitS = aheadRad / outlook.speedRadPerS;
        armed |= Math.abs(aheadRad) > Math.PI / 2;
        if (waitS >= LONGEST_WAIT_S || aheadRad < -LATE_RAD || outlook.size < SMALLEST_SIZE) {
            return Double.NaN;
        }
        double merit = merit(outlook.concentration, Math.min(0, aheadRad));
        if (learnable && merit >= bar.height(USUAL_SELECTIVITY) && outlook.sample - lastCounted >= SPACING_SAMPLES) {
            lastCounted = outlook.sample;
            bar.cleared();
            bias.cueAt((double) outlook.sample + (horizonS + Math.max(0, waitS)) * RATE_HZ);
        }
        if (!armed || merit < bar.height(selectivity)) {
            return Double.NaN;
        }
        armed = false;
        return Math.max(0, waitS);
    }

    /** Counts time in which cues were wanted. */
    void slept(double durationS) {
        bar.slept(durationS);
    }

    /** The concentration of a forecast on time that has the same expected cosine as this late one. */
    private static double merit(double concentration, double lateRad) {
        double across = concentration * StrictMath.sin(lateRad);
        return concentration * StrictMath.cos(lateRad) / Math.sqrt(1 + across * across);
    }

    private double aheadRad(Outlook outlook) {
        double difference = targetRad - bias.rad() - outlook.phaseRad;
        return difference - TURN_RAD * Math.rint(difference / TURN_RAD);
    }
}
