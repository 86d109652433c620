package org.upstate.agent.forecast;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.jtransforms.fft.DoubleFFT_1D;
import org.upstate.core.signal.Iir;

/** The analytic signal of the zero-phase 0.5-2 Hz band of a lesson. It covers the lesson's middle half. */
final class DelayedTruth {
    private static final int SAMPLES = Lesson.SAMPLES;
    private static final int MARGIN = SAMPLES / 4;

    private final DoubleFFT_1D fft = new DoubleFFT_1D(SAMPLES);
    private final double[] gains = new double[SAMPLES];
    private final double[] analytic = new double[2 * SAMPLES];
    private long first;
    private long end;

    DelayedTruth() {
        Iir band = Iir.bandPass(2, 0.5, 2, RATE_HZ);
        for (int bin = 1; bin < SAMPLES / 2; bin++) {
            double gain = band.response(bin * RATE_HZ / SAMPLES).abs();
            gains[bin] = 2 * gain * gain;
        }
    }

    /** The convolution is circular, so the ring need not be unrolled. */
    void find(Lesson lesson) {
        end = lesson.newest - MARGIN;
        first = Math.max(end - SAMPLES / 2, MARGIN);
        for (int i = 0; i < SAMPLES; i++) {
            analytic[2 * i] = lesson.uv[i];
            analytic[2 * i + 1] = 0;
        }
        fft.complexForward(analytic);
        for (int i = 0; i < analytic.length; i++) {
            analytic[i] *= gains[i / 2];
        }
        fft.complexInverse(analytic, true);
    }

    long first() {
        return first;
    }

    boolean covers(double sample) {
        return sample >= (double) first && sample < (double) end;
    }

    double re(double sample) {
        return between(sample, 0);
    }

    double im(double sample) {
        return between(sample, 1);
    }

    private double between(double sample, int part) {
        long whole = (long) sample;
        double before = analytic[2 * Lesson.slot(whole) + part];
        return before + (sample - (double) whole) * (analytic[2 * Lesson.slot(whole + 1) + part] - before);
    }
}
