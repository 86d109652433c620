package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.protocol.SlowWaves;

/** Shimizu's trigger: a fixed delay after the signal falls from positive through a level. */
final class ThresholdCrossing implements SlowWaveDetector {
    private final SlowWaves.Threshold settings;
    private final OffsetFree coupling = OffsetFree.acCoupled();
    private double previousUv;
    private double sincePositiveS = Double.POSITIVE_INFINITY;
    private double timeToTargetS = Double.NaN;

    ThresholdCrossing(SlowWaves.Threshold settings) {
        this.settings = settings;
    }

    @Override
    public void push(double rawUv, boolean clean) {
        double uv = coupling.step(rawUv);
        sincePositiveS = uv > 0 ? 0 : sincePositiveS + 1 / RATE_HZ;
        timeToTargetS = Double.NaN;
        if (uv <= settings.levelUv() && sincePositiveS <= settings.lookBackS() + 1e-9) {
            double crossedAgoS = (settings.levelUv() - uv) / (previousUv - uv) / RATE_HZ;
            timeToTargetS = settings.delayS() - crossedAgoS;
            sincePositiveS = Double.POSITIVE_INFINITY;
        }
        previousUv = uv;
    }

    @Override
    public double timeToTargetS() {
        return timeToTargetS;
    }

    @Override
    public void restart() {
        coupling.restart();
        sincePositiveS = Double.POSITIVE_INFINITY;
    }
}
