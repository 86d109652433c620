package org.upstate.agent.forecast;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

/** Watches the forecast pass one target phase, once a wave, and chooses the waves that are worth a cue. */
final class Aim {
    private static final double TURN_RAD = 2 * Math.PI;
    /** A new sample can move the forecast past the target; this much is still worth a cue at once. */
    private static final double LATE_RAD = Math.toRadians(15);

    private static final double CLOSE_RAD = Math.toRadians(25);
    private static final double SMALLEST_SIZE = 0.5;
    private static final double SPACING_SAMPLES = 2.5 * RATE_HZ;

    final double targetRad;

    private final Bar bar;
    private boolean armed;
    private long lastCounted = Long.MIN_VALUE / 2;

    Aim(double targetRad, double horizonS) {
        this.targetRad = targetRad;
        bar = new Bar(horizonS);
    }

    void restart() {
        armed = false;
    }

    /** Whether an older forecast leaves a chance of a cue at this sample, so that a new one is worth its cost. */
    boolean isClose(Forecast forecast, long sample, double selectivity) {
        double movedRad = forecast.speedRadPerS * (double) (sample + 1 - forecast.sample) / RATE_HZ;
        return armed
                && aheadRad(forecast) - movedRad < CLOSE_RAD
                && merit(forecast) > 0.6 * bar.height(Math.min(selectivity, 0.5));
    }

    /** Takes a new forecast, and returns how long after its horizon the cue is due, or NaN. */
    double waitS(Forecast forecast, double selectivity, boolean learnable) {
        double aheadRad = aheadRad(forecast);
        if (Math.abs(aheadRad) > Math.PI / 2) {
            armed = true;
            return Double.NaN;
        }
        double waitS = aheadRad / forecast.speedRadPerS;
        if (!armed || waitS >= 1 / RATE_HZ || aheadRad < -LATE_RAD) {
            return Double.NaN;
        }
        armed = false;
        if (forecast.size < SMALLEST_SIZE) {
            return Double.NaN;
        }
        double merit = merit(forecast);
        boolean chosen = merit >= bar.height(selectivity);
        if (learnable && merit >= bar.height(0.5) && forecast.sample - lastCounted >= SPACING_SAMPLES) {
            lastCounted = forecast.sample;
            bar.cleared();
        }
        return chosen ? Math.max(0, waitS) : Double.NaN;
    }

    /** Counts time in which cues were wanted. */
    void slept(double durationS) {
        bar.slept(durationS);
    }

    private static double merit(Forecast forecast) {
        return forecast.concentration;
    }

    private double aheadRad(Forecast forecast) {
        double difference = targetRad - forecast.phaseRad;
        return difference - TURN_RAD * Math.rint(difference / TURN_RAD);
    }
}
