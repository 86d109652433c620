package org.upstate.core.signal;

import java.util.Arrays;

/** Changes the rate by a ratio of whole numbers, with no delay, as SciPy's {@code resample_poly} does. */
public final class Resampler {
    private static final int ZERO_CROSSINGS = 10;
    private static final double KAISER_BETA = 5;
    private static final int MOST_UP = 4096;

    private final int up;
    private final int down;
    private final int reach;
    /** For each place between two inputs, the weights of the inputs around it, earliest first. */
    private final float[][] phases;

    /** Throws {@link IllegalArgumentException} when the rates are not in a ratio of moderate whole numbers. */
    public Resampler(double fromHz, double toHz) {
        int times = 1;
        while (Math.abs(Math.IEEEremainder(times * fromHz / toHz, 1)) > 1e-9 * times * fromHz / toHz) {
            if (++times > MOST_UP) {
                throw new IllegalArgumentException(fromHz + " Hz cannot be resampled to " + toHz + " Hz");
            }
        }
        up = times;
        down = (int) Math.round(times * fromHz / toHz);
        int half = up == down ? 0 : ZERO_CROSSINGS * Math.max(up, down);
        double[] window = new double[2 * half + 1];
        Arrays.setAll(
                window,
                i -> half == 0 ? 1 : bessel(KAISER_BETA * Math.sqrt(1 - Math.pow((double) (i - half) / half, 2))));
        double[] kernel = Fir.lowPass(1.0 / Math.max(up, down), window);
        reach = (half + up - 1) / up;
        phases = new float[up][2 * reach + 1];
        for (int phase = 0; phase < up; phase++) {
            for (int i = 0; i <= 2 * reach; i++) {
                int tap = half + (i - reach) * up - phase;
                phases[phase][i] = tap < 0 || tap > 2 * half ? 0 : (float) (up * kernel[tap]);
            }
        }
    }

    /** The first input that this output depends on; negative near the start. */
    public long firstInput(long output) {
        return output * down / up - reach;
    }

    /** The input after the last that this output depends on. */
    public long endInput(long output) {
        return output * down / up + reach + 1;
    }

    /** A whole signal, which is taken to hold its first and last values beyond its ends. */
    public float[] apply(float[] values) {
        return part(values, 0, 0, (int) (((long) values.length * up + down - 1) / down));
    }

    /** Some outputs, from inputs that start at {@code firstInput}. One that depends on a NaN is NaN. */
    public float[] part(float[] inputs, long firstInput, long firstOutput, int count) {
        float[] outputs = new float[count];
        for (int n = 0; n < count; n++) {
            long position = (firstOutput + n) * down;
            long whole = up == 1 ? position : position / up;
            float[] weights = phases[(int) (position - whole * up)];
            int from = (int) (whole - reach - firstInput);
            if (from >= 0 && from + weights.length <= inputs.length) {
                outputs[n] = dot(weights, inputs, from);
            } else {
                for (int i = 0; i < weights.length; i++) {
                    outputs[n] += weights[i] * inputs[Math.max(0, Math.min(inputs.length - 1, from + i))];
                }
            }
        }
        return outputs;
    }

    /** Four sums, since each addition must otherwise wait for the last. */
    private static float dot(float[] weights, float[] inputs, int from) {
        float a = 0;
        float b = 0;
        float c = 0;
        float d = 0;
        int i = 0;
        for (; i + 3 < weights.length; i += 4) {
            a += weights[i] * inputs[from + i];
            b += weights[i + 1] * inputs[from + i + 1];
            c += weights[i + 2] * inputs[from + i + 2];
            d += weights[i + 3] * inputs[from + i + 3];
        }
        for (; i < weights.length; i++) {
            a += weights[i] * inputs[from + i];
        }
        return (a + b) + (c + d);
    }

    /** The modified Bessel function of the first kind and order 0. */
    private static double bessel(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-17 * sum; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
