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
            sin[k] = (float) -Math.sin(2 * Math.PI * k / size);
        }
        // The forward transform leaves its bins in bit-reversed order, and the inverse takes them so.
        gainRe = new float[size];
        gainIm = new float[size];
        for (int row = 0; row < size; row++) {
            int bin = Integer.reverse(row) >>> (Integer.numberOfLeadingZeros(size) + 1);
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
        for (int k = 0, a = first, b = first + half; k < half; k++, a++, b++) {
            forward(re[a], im[a], re[b], im[b], cos[k * step], sin[k * step]);
        }
        convolve(first, half);
        convolve(first + half, half);
        for (int k = 0, a = first, b = first + half; k < half; k++, a++, b++) {
            backward(re[a], im[a], re[b], im[b], cos[k * step], sin[k * step]);
        }
    }

    private static void forward(float[] aRe, float[] aIm, float[] bRe, float[] bIm, float c, float s) {
        for (int i = 0; i < aRe.length; i++) {
            float ar = aRe[i];
            float ai = aIm[i];
            float br = bRe[i];
            float bi = bIm[i];
            aRe[i] = ar + br;
            aIm[i] = ai + bi;
            bRe[i] = (ar - br) * c - (ai - bi) * s;
            bIm[i] = (ar - br) * s + (ai - bi) * c;
        }
    }

    private static void backward(float[] aRe, float[] aIm, float[] bRe, float[] bIm, float c, float s) {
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
