package org.upstate.core.signal;

import java.util.Arrays;

/** A zero-phase filter for whole signals. NaN marks a gap, across which nothing is carried. */
public final class Fir {
    /** A Hamming window of this many samples for each unit of (rate / transition) leaves 53 dB in the stop band. */
    private static final double HAMMING_LENGTH = 3.3;

    private final double[] kernel;

    private Fir(double[] kernel) {
        this.kernel = kernel;
    }

    /** MNE's default band-pass, with its automatic transition bands. An edge at Nyquist or above is left open. */
    public static Fir bandPass(double lowHz, double highHz, double rateHz) {
        return bandPass(lowHz, highHz, Math.min(Math.max(lowHz / 4, 2), lowHz), Math.max(highHz / 4, 2), rateHz);
    }

    /** A windowed sinc whose transition bands lie outside the band. A lower edge of 0 makes it a low-pass. */
    public static Fir bandPass(double lowHz, double highHz, double belowHz, double aboveHz, double rateHz) {
        if (!(lowHz >= 0 && lowHz < highHz && lowHz < rateHz / 2)) {
            throw new IllegalArgumentException("No band of " + lowHz + " to " + highHz + " Hz at " + rateHz + " Hz");
        }
        double roomHz = Math.min(aboveHz, rateHz / 2 - highHz);
        double[] upper =
                roomHz < Math.min(aboveHz, 0.5) ? new double[] {1} : hamming(highHz + roomHz / 2, roomHz, rateHz);
        double[] lower = lowHz == 0 ? new double[] {0} : hamming(lowHz - belowHz / 2, belowHz, rateHz);
        double[] kernel = new double[Math.max(upper.length, lower.length)];
        System.arraycopy(upper, 0, kernel, (kernel.length - upper.length) / 2, upper.length);
        for (int i = 0; i < lower.length; i++) {
            kernel[(kernel.length - lower.length) / 2 + i] -= lower[i];
        }
        return new Fir(kernel);
    }

    /** What running this filter forwards and backwards does, cut off so many samples from its centre. */
    public static Fir of(Iir filter, int reach) {
        double[] impulse = new double[4 * reach + 1];
        impulse[2 * reach] = 1;
        filter.zeroPhase(impulse, impulse.length);
        return new Fir(Arrays.copyOfRange(impulse, reach, 3 * reach + 1));
    }

    /** The band-pass whose output is the Hilbert transform of this one's. The two give envelope and phase. */
    public Fir quadrature() {
        int size = Integer.highestOneBit(kernel.length) * 16;
        int reach = kernel.length * 3 / 4;
        double[] wide = new double[size];
        System.arraycopy(kernel, 0, wide, size / 2 - kernel.length / 2, kernel.length);
        return new Fir(Arrays.copyOfRange(new Hilbert(size).quadrature(wide), size / 2 - reach, size / 2 + reach + 1));
    }

    /** A filtered copy. */
    public float[] apply(float[] values) {
        return apply(new float[][] {values})[0];
    }

    /** Filtered copies. Short signals go faster together than one by one. */
    public float[][] apply(float[][] signals) {
        return OverlapSave.convolve(kernel, signals);
    }

    private static double[] hamming(double cutoffHz, double transitionHz, double rateHz) {
        double[] window = new double[(int) Math.rint(HAMMING_LENGTH * rateHz / transitionHz) | 1];
        Arrays.setAll(window, i -> 0.54 - 0.46 * Math.cos(2 * Math.PI * i / (window.length - 1)));
        return lowPass(2 * cutoffHz / rateHz, window);
    }

    /** A sinc under a window, with no gain at 0 Hz. The cutoff is a share of Nyquist. */
    static double[] lowPass(double cutoff, double[] window) {
        double[] kernel = new double[window.length];
        int centre = window.length / 2;
        Arrays.setAll(
                kernel,
                i -> window[i]
                        * (i == centre ? Math.PI * cutoff : Math.sin(Math.PI * cutoff * (i - centre)) / (i - centre)));
        double sum = Arrays.stream(kernel).sum();
        return Arrays.stream(kernel).map(value -> value / sum).toArray();
    }
}
