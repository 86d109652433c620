package org.upstate.agent.detect;

import org.upstate.core.protocol.Range;

/**
 * Sigma RMS over its median in this sleeper's last ten minutes of N2 and N3. K-complexes, alpha and muscle leak into
 * sigma, so the measure is turned down when the bands on either side rise too.
 */
final class SigmaOverMedian implements SpindleDetector.Measure {
    static final double LOWER = 1.8;
    static final double UPPER = 2.4;

    private static final double WINDOW_S = 0.4;
    private static final int SAMPLES_BETWEEN_NOTES = 10;
    private static final int BASELINE_NOTES = 6000;
    private static final int LEAST_NOTES = 50;

    private final BandRms sigma;
    private final BandRms below;
    private final BandRms above;
    private final RecentQuantile sigmaBaseline = new RecentQuantile(BASELINE_NOTES);
    private final RecentQuantile sidesBaseline = new RecentQuantile(BASELINE_NOTES);
    private double sigmaMedianUv = Double.NaN;
    private double sidesMedianUv = Double.NaN;
    private long samples;

    SigmaOverMedian(Range bandHz) {
        sigma = new BandRms(2, bandHz, WINDOW_S);
        below = new BandRms(3, new Range(5, bandHz.low() - 1), WINDOW_S);
        above = new BandRms(3, new Range(bandHz.high() + 1, 30), WINDOW_S);
    }

    @Override
    public double step(double uv, boolean clean) {
        double sigmaUv = sigma.step(uv);
        double belowUv = below.step(uv);
        double aboveUv = above.step(uv);
        double sidesUv = Math.sqrt(belowUv * belowUv + aboveUv * aboveUv);
        if (samples++ % SAMPLES_BETWEEN_NOTES == 0 && clean) {
            sigmaBaseline.push(sigmaUv);
            sidesBaseline.push(sidesUv);
            if (sigmaBaseline.size() >= LEAST_NOTES) {
                sigmaMedianUv = sigmaBaseline.at(0.5);
                sidesMedianUv = sidesBaseline.at(0.5);
            }
        }
        return sigmaUv / sigmaMedianUv / Math.sqrt(Math.max(1, sidesUv / sidesMedianUv));
    }

    @Override
    public double delayS() {
        return sigma.delayS();
    }

    @Override
    public void restart() {
        sigma.restart();
        below.restart();
        above.restart();
    }
}
