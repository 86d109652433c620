package org.upstate.core.signal;

/**
 * Circular convolution of many stretches at once. Row {@code i} holds sample {@code i} of every stretch, each in its own
 * lane, so a butterfly is a plain loop over whole rows, which the JIT compiles to vector instructions. It cannot do that
 * within one transform.
 */
final class LaneFft {
    final float[][] re;
    final float[][] im;

    private final int size;
    private final float[] cos;
    private final float[] sin;
    private final float[] gainRe;
    private final float[] gainIm;

    /** @param spectrum the kernel's transform, as pairs; its length is twice a power of two */
    LaneFft(double[] spectrum, int lanes) {
        size = spectrum.length / 2;
        re = new float[size][lanes];
        im = new float[size][lanes];
        cos = new float[size / 2];
        sin = new float[size / 2];
        for (int k = 0; k < size / 2; k++) {
            cos[k] = (float) Math.cos(2 * Math.PI * k / size);
            sin[k] = (float) Math.sin(2 * Math.PI * k / size);
        }
        // The forward transform leaves its bins in bit-reversed order, and the inverse takes them so.
        gainRe = new float[size];
        gainIm = new float[size];
        for (int row = 0; row < size; row++) {
            int bin = reversed(row);
            gainRe[row] = (float) (spectrum[2 * bin] / size);
            gainIm[row] = (float) (spectrum[2 * bin + 1] / size);
        }
    }

    void convolve() {
        convolve(0, size);
    }

    /** Depth first, so that a part goes forward and comes back while it is still in the cache. */
    private void convolve(int first, int rows) {
        if (rows == 1) {
            multiply(re[first], im[first], gainRe[first], gainIm[first]);
            return;
        }
        int half = rows / 2;
        int step = size / rows;
        // Going forward, a part has one twiddle. That form takes the same butterfly as the way back.
        int twiddle = reversed(first / rows) / 2;
        for (int a = first, b = first + half; a < first + half; a++, b++) {
            butterfly(re[a], im[a], re[b], im[b], cos[twiddle], sin[twiddle]);
        }
        convolve(first, half);
        convolve(first + half, half);
        for (int k = 0, a = first, b = first + half; k < half; k++, a++, b++) {
            butterfly(re[a], im[a], re[b], im[b], cos[k * step], -sin[k * step]);
        }
    }

    private int reversed(int row) {
        return Integer.reverse(row) >>> (Integer.numberOfLeadingZeros(size) + 1);
    }

    /** Java 17 vectorises this butterfly, which turns first and then adds, but not the one that adds first. */
    private static void butterfly(float[] aRe, float[] aIm, float[] bRe, float[] bIm, float c, float s) {
        for (int i = 0; i < aRe.length; i++) {
            float ar = aRe[i];
            float ai = aIm[i];
            float br = bRe[i] * c + bIm[i] * s;
            float bi = bIm[i] * c - bRe[i] * s;
            aRe[i] = ar + br;
            aIm[i] = ai + bi;
            bRe[i] = ar - br;
            bIm[i] = ai - bi;
        }
    }

    private static void multiply(float[] re, float[] im, float c, float s) {
        for (int i = 0; i < re.length; i++) {
            float r = re[i];
            float m = im[i];
            re[i] = r * c - m * s;
            im[i] = r * s + m * c;
        }
    }
}
