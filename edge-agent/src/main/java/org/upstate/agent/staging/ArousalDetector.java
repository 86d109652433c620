package org.upstate.agent.staging;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.signal.Iir;

/**
 * Finds arousals, muscle and movement in 100 Hz EEG within a second of their start: a rise of fast or alpha power
 * over its median in the last 90 s, unless a spindle explains it. It needs 3 s of signal first, and allocates nothing.
 */
public final class ArousalDetector {
    private static final int SECOND = (int) RATE_HZ;
    private static final int BASELINE_S = 90;
    private static final int FIRST_BASELINE_S = 3;
    private static final int HOLD_SAMPLES = 2 * SECOND;
    /** Longer than any spindle. */
    private static final int LONG_ALPHA_SAMPLES = 3 * SECOND;
    /** Larger than any K-complex. */
    private static final double MOVEMENT_UV = 600;

    private static final double FLAT_UV2 = 1e-6;

    private final Rhythm fast = new Rhythm(20, 40, 0.3);
    private final Rhythm alpha = new Rhythm(7.5, 10.5, 0.4);
    private final Rhythm sigma = new Rhythm(11, 17, 0.3);
    private final Iir offsetRemover = Iir.highPass(1, 0.3, RATE_HZ);
    private long samples;
    private int alphaSamples;
    private int heldSamples;

    public void push(double uv) {
        if (samples++ == 0) {
            offsetRemover.settle(uv);
        }
        boolean moved = Math.abs(offsetRemover.step(uv)) > MOVEMENT_UV;
        fast.power.push(uv);
        alpha.power.push(uv);
        sigma.power.push(uv);
        // A dead electrode must not become the baseline against which the live signal is then judged.
        if (samples % SECOND == 0 && fast.power.uv2() > FLAT_UV2) {
            fast.remember();
            alpha.remember();
            sigma.remember();
        }
        boolean aroused = fast.baseline.count() >= FIRST_BASELINE_S && isAroused();
        heldSamples = moved || aroused ? HOLD_SAMPLES : Math.max(0, heldSamples - 1);
    }

    /** Empties the filters after a gap, and keeps the baseline. */
    public void restart() {
        samples = 0;
        alphaSamples = 0;
        fast.power.restart();
        alpha.power.restart();
        sigma.power.restart();
    }

    /** Whether there was an arousal or a movement in the last 2 s. */
    public boolean active() {
        return heldSamples > 0;
    }

    private boolean isAroused() {
        double fastRise = fast.rise();
        double alphaRise = alpha.rise();
        double sigmaRise = sigma.rise();
        alphaSamples = alphaRise > 4 ? Math.min(alphaSamples + 1, LONG_ALPHA_SAMPLES) : 0;
        // Spindles leak into both neighbouring bands, but rise further than either.
        boolean muscle = fastRise > 5 && fastRise > 0.7 * sigmaRise;
        boolean alphaWithMuscle = alphaRise > 5 && fastRise > 3 && alphaRise > 1.5 * sigmaRise;
        boolean strongAlpha = alphaRise > 15 && alphaRise > 4 * sigmaRise;
        return muscle || alphaWithMuscle || strongAlpha || alphaSamples == LONG_ALPHA_SAMPLES;
    }

    private static final class Rhythm {
        final BandPower power;
        final RunningMedian baseline = new RunningMedian(BASELINE_S);

        Rhythm(double lowHz, double highHz, double memoryS) {
            power = new BandPower(lowHz, highHz, memoryS);
        }

        void remember() {
            baseline.add(power.uv2());
        }

        double rise() {
            return power.uv2() / (baseline.median() + FLAT_UV2);
        }
    }
}
