package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.protocol.Range;
import org.upstate.core.protocol.Spindles;
import org.upstate.core.signal.Ring;

/** Antony's detector: sigma RMS against two multiples of the mean RMS of the band above it. */
final class AntonySpindles implements SpindleDetector {
    /** With less baseline than this, the thresholds are noise. */
    private static final double LEAST_BASELINE_S = 10;

    private final Spindles.Antony settings;
    private final Range durationS;
    private final OffsetFree sigma;
    private final OffsetFree beta;
    private final Ring sigmaSquares;
    private final Ring betaSquares;
    private final Ring baseline;
    private final double delayS;
    private int samplesAbove;
    private boolean passedUpper;
    private double lastDurationS;

    AntonySpindles(Spindles spindles) {
        settings = spindles.antony();
        durationS = spindles.durationS();
        sigma = OffsetFree.band(2, spindles.bandHz().low(), spindles.bandHz().high());
        beta = OffsetFree.band(
                2, settings.baselineBandHz().low(), settings.baselineBandHz().high());
        sigmaSquares = Ring.lasting(settings.windowS());
        betaSquares = Ring.lasting(settings.windowS());
        baseline = Ring.lasting(settings.baselineS());
        delayS = settings.windowS() / 2 + sigma.delayS(spindles.bandHz().at(0.5));
    }

    @Override
    public boolean push(double uv, boolean clean) {
        double sigmaUv = sigma.step(uv);
        double betaUv = beta.step(uv);
        sigmaSquares.push(sigmaUv * sigmaUv);
        betaSquares.push(betaUv * betaUv);
        baseline.push(betaSquares.rootMean());
        double multiple = sigmaSquares.rootMean() / baseline.mean();
        if (baseline.size() >= LEAST_BASELINE_S * RATE_HZ && multiple > settings.lower()) {
            samplesAbove++;
            passedUpper |= multiple > settings.upper();
            return false;
        }
        lastDurationS = samplesAbove / RATE_HZ;
        boolean ended = passedUpper && durationS.contains(lastDurationS);
        samplesAbove = 0;
        passedUpper = false;
        return ended;
    }

    @Override
    public boolean candidate() {
        return samplesAbove > 0;
    }

    @Override
    public boolean recognised() {
        return passedUpper && samplesAbove / RATE_HZ <= durationS.high();
    }

    @Override
    public double onsetAgoS() {
        return lastDurationS + delayS;
    }

    @Override
    public double durationS() {
        return lastDurationS;
    }

    @Override
    public void restart() {
        sigma.restart();
        beta.restart();
        sigmaSquares.clear();
        betaSquares.clear();
        samplesAbove = 0;
        passedUpper = false;
    }
}
