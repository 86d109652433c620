package org.upstate.agent.forecast;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.signal.Iir;

/** The recent size of the slow band, and its frequency, from the power of its slope over its own power. */
final class Pace {
    private static final double LOW_HZ = 0.5;
    private static final double HIGH_HZ = 2;
    /** Two first-order stages at this corner remember about 2 s, and never overshoot below zero. */
    private static final double SMOOTHING_HZ = 0.16;

    private final Iir band = Iir.bandPass(2, LOW_HZ, HIGH_HZ, RATE_HZ);
    private final Iir levelSmoother = smoother();
    private final Iir slopeSmoother = smoother();
    private double previousUv;
    private double levelPower;
    private double slopePower;

    void push(double uv) {
        double slowUv = band.step(uv);
        double change = slowUv - previousUv;
        previousUv = slowUv;
        levelPower = levelSmoother.step(slowUv * slowUv);
        slopePower = slopeSmoother.step(change * change);
    }

    double frequencyHz() {
        double radPerSample = levelPower > 0 && slopePower > 0 ? Math.sqrt(slopePower / levelPower) : 0;
        return Math.max(LOW_HZ, Math.min(HIGH_HZ, radPerSample * RATE_HZ / (2 * Math.PI)));
    }

    double amplitudeUv() {
        return Math.sqrt(2 * Math.max(0, levelPower));
    }

    private static Iir smoother() {
        return Iir.lowPass(1, SMOOTHING_HZ, RATE_HZ).then(Iir.lowPass(1, SMOOTHING_HZ, RATE_HZ));
    }
}
