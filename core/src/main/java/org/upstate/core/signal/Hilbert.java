package org.upstate.core.signal;

import org.jtransforms.fft.DoubleFFT_1D;

/** The Hilbert transform of stretches of one length. */
public final class Hilbert {
    private final int length;
    private final DoubleFFT_1D fft;

    /** The length must be even. */
    public Hilbert(int length) {
        if (length < 2 || length % 2 != 0) {
            throw new IllegalArgumentException("The length must be even, not " + length);
        }
        this.length = length;
        this.fft = new DoubleFFT_1D(length);
    }

    /** The imaginary part of the analytic signal: a cosine becomes a sine. The stretch is taken as periodic. */
    public double[] quadrature(double[] values) {
        if (values.length != length) {
            throw new IllegalArgumentException(values.length + " values were given, for a length of " + length);
        }
        double[] spectrum = values.clone();
        fft.realForward(spectrum);
        // The first pair holds 0 Hz and Nyquist, which have no quadrature. The others are multiplied by -i.
        spectrum[0] = 0;
        spectrum[1] = 0;
        for (int i = 2; i < length; i += 2) {
            double re = spectrum[i];
            spectrum[i] = spectrum[i + 1];
            spectrum[i + 1] = -re;
        }
        fft.realInverse(spectrum, true);
        return spectrum;
    }
}
