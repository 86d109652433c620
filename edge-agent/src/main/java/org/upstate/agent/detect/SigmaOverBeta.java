package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.protocol.Spindles;
import org.upstate.core.signal.Ring;

/** Antony's measure: sigma RMS over the mean RMS of the band above it. */
final class SigmaOverBeta implements SpindleDetector.Measure {
    private static final int ORDER = 2;
    /** With less baseline than this, the thresholds are noise. */
    private static final double LEAST_BASELINE_S = 10;

    private final BandRms sigma;
    private final BandRms beta;
    private final Ring baseline;

    SigmaOverBeta(Spindles spindles) {
        Spindles.Antony settings = spindles.antony();
        sigma = new BandRms(ORDER, spindles.bandHz(), settings.windowS());
        beta = new BandRms(ORDER, settings.baselineBandHz(), settings.windowS());
        baseline = Ring.lasting(settings.baselineS());
    }

    @Override
    public double step(double uv, boolean clean) {
        double sigmaUv = sigma.step(uv);
        baseline.push(beta.step(uv));
        return baseline.size() >= LEAST_BASELINE_S * RATE_HZ ? sigmaUv / baseline.mean() : Double.NaN;
    }

    @Override
    public double delayS() {
        return sigma.delayS();
    }

    @Override
    public void restart() {
        sigma.restart();
        beta.restart();
    }
}
