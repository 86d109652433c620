package org.upstate.core.signal;

/**
 * Brings one signal to 100 Hz from past samples alone, so that detectors see the same thing from any amplifier. A
 * faster signal first loses what would alias, and mains hum. A 100 Hz signal passes unchanged.
 */
public final class CausalResampler {
    public static final double RATE_HZ = 100;

    private final Iir filter;
    private final double delayS;
    private boolean settled;
    private double previous;
    private double latest;

    public CausalResampler(double inputRateHz) {
        Iir design = Iir.identity(inputRateHz);
        if (inputRateHz > RATE_HZ) {
            design = Iir.lowPass(4, 40, inputRateHz);
            for (double mainsHz : new double[] {50, 60}) {
                if (mainsHz < inputRateHz / 2) {
                    design = design.then(Iir.notch(mainsHz, 5, inputRateHz));
                }
            }
        }
        filter = design;
        delayS = filter.groupDelayS(1);
    }

    /** Takes the next input sample. */
    public void push(double value) {
        if (!settled) {
            filter.settle(value);
            latest = value;
            settled = true;
        }
        previous = latest;
        latest = filter.step(value);
    }

    /** The output at a moment that lies {@code samplesAgo} (0 to 1) before the newest input sample. */
    public double valueAt(double samplesAgo) {
        return latest + (previous - latest) * samplesAgo;
    }

    /** Forgets the past, after a gap. */
    public void restart() {
        settled = false;
    }

    /** How far slow waves in the output lag those in the input. */
    public double delayS() {
        return delayS;
    }
}
