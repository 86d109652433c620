package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.protocol.SlowWaves;
import org.upstate.core.signal.Ring;

/** Nicolas's trigger: at once when the smoothed signal passes the trough threshold, or at the peak that follows. */
final class TroughAndPeak implements SlowWaveDetector {
    /** A later peak belongs to another wave. */
    private static final double LONGEST_RISE_S = 1.5;

    private final SlowWaves.TroughPeak settings;
    private final boolean wantsPeak;
    private final OffsetFree coupling = OffsetFree.acCoupled();
    private final Ring smoothing;
    private double previousUv;
    private boolean inTrough;
    private double troughUv;
    private double sinceTroughS = Double.POSITIVE_INFINITY;
    private boolean found;

    TroughAndPeak(SlowWaves.TroughPeak settings, boolean wantsPeak) {
        this.settings = settings;
        this.wantsPeak = wantsPeak;
        this.smoothing = Ring.lasting(settings.smoothingS());
    }

    @Override
    public void push(double rawUv, boolean clean) {
        smoothing.push(coupling.step(rawUv));
        double uv = smoothing.mean();
        sinceTroughS += 1 / RATE_HZ;
        boolean down = !inTrough && uv < settings.troughUv();
        inTrough = down || (inTrough && uv < 0);
        if (down || (inTrough && uv < troughUv)) {
            troughUv = uv;
            sinceTroughS = 0;
        }
        boolean up = sinceTroughS <= LONGEST_RISE_S
                && !inTrough
                && uv < previousUv
                && previousUv - troughUv >= settings.peakToPeakUv();
        if (up) {
            sinceTroughS = Double.POSITIVE_INFINITY;
        }
        found = wantsPeak ? up : down;
        previousUv = uv;
    }

    @Override
    public double timeToTargetS() {
        return found ? 0 : Double.NaN;
    }

    @Override
    public void restart() {
        coupling.restart();
        smoothing.clear();
        inTrough = false;
        sinceTroughS = Double.POSITIVE_INFINITY;
    }
}
