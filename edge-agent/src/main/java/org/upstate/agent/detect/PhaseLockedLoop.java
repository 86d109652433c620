package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.protocol.SlowWaves;
import org.upstate.core.signal.Ring;

/** A first-order phase-locked loop: an oscillator at a fixed frequency, whose phase the signal pulls. */
final class PhaseLockedLoop implements SlowWaveDetector {
    private static final double RECENT_S = 2;

    private final SlowWaves.Pll settings;
    private final OffsetFree coupling = OffsetFree.acCoupled();
    private final Ring squares = Ring.lasting(RECENT_S);
    private final PhaseCrossing crossing;
    private double oscillatorRad;
    private double sinceLargeS = Double.POSITIVE_INFINITY;
    private double timeToTargetS = Double.NaN;

    PhaseLockedLoop(SlowWaves.Pll settings, double targetRad, double horizonS) {
        this.settings = settings;
        this.crossing = new PhaseCrossing(targetRad, horizonS);
    }

    @Override
    public void push(double rawUv, boolean clean) {
        double uv = coupling.step(rawUv);
        squares.push(uv * uv);
        sinceLargeS = Math.abs(uv) > settings.amplitudeUv() ? 0 : sinceLargeS + 1 / RATE_HZ;
        oscillatorRad += 2 * Math.PI * settings.frequencyHz() / RATE_HZ;
        double error = uv / Math.max(1e-6, squares.rootMean()) * Math.cos(oscillatorRad) / RATE_HZ;
        oscillatorRad = (oscillatorRad - settings.gain() * error) % (2 * Math.PI);
        // It locks a quarter of a turn behind the signal.
        double inS = crossing.step(oscillatorRad + Math.PI / 2, settings.frequencyHz());
        timeToTargetS = squares.isFull() && sinceLargeS <= RECENT_S ? inS : Double.NaN;
    }

    @Override
    public double timeToTargetS() {
        return timeToTargetS;
    }

    @Override
    public void restart() {
        coupling.restart();
        squares.clear();
    }

    @Override
    public double frequencyHz() {
        return settings.frequencyHz();
    }
}
