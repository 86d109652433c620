package org.upstate.core.signal;

import org.jtransforms.fft.DoubleFFT_1D;

/** Welch's spectrum: the mean periodogram of Hann windows that overlap by half, each without its mean. */
public final class Welch {
    private final double rateHz;
    private final double[] taper;
    private final double taperEnergy;
    private final DoubleFFT_1D fft;

    /** The window is rounded to an even number of samples. */
    public Welch(double windowS, double rateHz) {
        this.rateHz = rateHz;
        taper = new double[2 * (int) Math.max(1, Math.round(windowS * rateHz / 2))];
        double energy = 0;
        for (int i = 0; i < taper.length; i++) {
            taper[i] = 0.5 - 0.5 * Math.cos(2 * Math.PI * i / taper.length);
            energy += taper[i] * taper[i];
        }
        taperEnergy = energy;
        fft = new DoubleFFT_1D(taper.length);
    }

    /** The distance between the frequencies of {@link #density}. */
    public double stepHz() {
        return rateHz / taper.length;
    }

    /**
     * The one-sided power density of {@code values[from..to)}, in their unit squared per hertz, from 0 Hz to just under
     * Nyquist. Windows that hold a NaN are left out; the result is empty when that leaves none.
     */
    public double[] density(double[] values, int from, int to) {
        int size = taper.length;
        double[] power = new double[size / 2];
        double[] window = new double[size];
        int windows = 0;
        for (int start = from; start + size <= to; start += size / 2) {
            double mean = 0;
            for (int i = 0; i < size; i++) {
                mean += values[start + i] / size;
            }
            if (!Double.isFinite(mean)) {
                continue;
            }
            for (int i = 0; i < size; i++) {
                window[i] = (values[start + i] - mean) * taper[i];
            }
            fft.realForward(window);
            power[0] += window[0] * window[0];
            for (int k = 1; k < power.length; k++) {
                power[k] += 2 * (window[2 * k] * window[2 * k] + window[2 * k + 1] * window[2 * k + 1]);
            }
            windows++;
        }
        if (windows == 0) {
            return new double[0];
        }
        for (int k = 0; k < power.length; k++) {
            power[k] /= windows * rateHz * taperEnergy;
        }
        return power;
    }
}
