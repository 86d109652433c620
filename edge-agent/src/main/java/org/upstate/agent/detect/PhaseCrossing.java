package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

/** Turns a running estimate of the phase into one moment a wave: when, a horizon ahead, it reaches the target. */
final class PhaseCrossing {
    private static final double TURN_RAD = 2 * Math.PI;
    /** An estimate can jump past the target between two samples; further than this is another part of the wave. */
    private static final double FURTHEST_PAST_RAD = 0.5;

    private final double targetRad;
    private final double horizonS;
    private boolean approaching;

    PhaseCrossing(double targetRad, double horizonS) {
        this.targetRad = targetRad;
        this.horizonS = horizonS;
    }

    /** The first time, no sooner than the horizon, at which a steady oscillation reaches the target. */
    double nextS(double phaseRad, double frequencyHz) {
        double turns = (targetRad - phaseRad) / TURN_RAD - frequencyHz * horizonS;
        return horizonS + (turns - Math.floor(turns)) / frequencyHz;
    }

    /** Call it for every sample; the time to the target, or NaN. */
    double step(double phaseRad, double frequencyHz) {
        double leftRad = (nextS(phaseRad, frequencyHz) - horizonS) * frequencyHz * TURN_RAD;
        boolean justPast = leftRad > TURN_RAD - FURTHEST_PAST_RAD;
        if (approaching && (justPast || leftRad < TURN_RAD * frequencyHz / RATE_HZ)) {
            approaching = false;
            return horizonS + (justPast ? 0 : leftRad / TURN_RAD / frequencyHz);
        }
        if (leftRad > FURTHEST_PAST_RAD) {
            approaching = leftRad < Math.PI;
        }
        return Double.NaN;
    }
}
