package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.protocol.Range;
import org.upstate.core.protocol.Spindles;
import org.upstate.core.signal.Ring;

/** Sigma RMS against this sleeper's own recent N2 and N3. */
final class AdaptiveSpindles implements SpindleDetector {
    private static final double WINDOW_S = 0.3;
    private static final int SAMPLES_BETWEEN_NOTES = 10;
    private static final int BASELINE_NOTES = 6000;
    private static final int LEAST_NOTES = 50;
    private static final double LOWER = 1.6;
    private static final double UPPER = 2.6;

    private final Range durationS;
    private final double strictness;
    private final OffsetFree sigma;
    private final Ring sigmaSquares = Ring.lasting(WINDOW_S);
    private final RecentQuantile baseline = new RecentQuantile(BASELINE_NOTES);
    private final double delayS;
    private double medianUv = Double.NaN;
    private long samples;
    private int samplesAbove;
    private boolean passedUpper;
    private double lastDurationS;

    AdaptiveSpindles(Spindles settings) {
        durationS = settings.durationS();
        strictness = settings.strictness();
        sigma = OffsetFree.band(2, settings.bandHz().low(), settings.bandHz().high());
        delayS = WINDOW_S / 2 + sigma.delayS(settings.bandHz().at(0.5));
    }

    @Override
    public boolean push(double uv, boolean clean) {
        double sigmaUv = sigma.step(uv);
        sigmaSquares.push(sigmaUv * sigmaUv);
        if (samples++ % SAMPLES_BETWEEN_NOTES == 0 && clean) {
            baseline.push(sigmaSquares.rootMean());
            medianUv = baseline.size() < LEAST_NOTES ? Double.NaN : baseline.at(0.5);
        }
        double multiple = sigmaSquares.rootMean() / medianUv / strictness;
        if (multiple > LOWER) {
            samplesAbove++;
            passedUpper |= multiple > UPPER;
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
        sigmaSquares.clear();
        samplesAbove = 0;
        passedUpper = false;
    }
}
