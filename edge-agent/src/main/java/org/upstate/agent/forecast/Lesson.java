package org.upstate.agent.forecast;

import static org.upstate.agent.forecast.WaveFeatures.STRIDE;

/**
 * The last 20 s of signal, with what the network thought once in each stride. Each array is a ring, indexed by the
 * number of the sample.
 */
final class Lesson {
    static final int SAMPLES = 2048;

    private static final int STEPS = SAMPLES / STRIDE;

    final double[] uv = new double[SAMPLES];
    final boolean[] learnable = new boolean[SAMPLES];
    /** The number of the sample where a cue starts, else that of an older one. Cues are marked ahead of time. */
    private final long[] cues = new long[2 * SAMPLES];

    private final float[] rows;
    private final int width;

    /** The number of the newest sample. */
    long newest;

    Lesson(int width) {
        this.width = width;
        rows = new float[STEPS * width];
    }

    static int slot(long sample) {
        return (int) (sample & (SAMPLES - 1));
    }

    void markCue(long sample) {
        cues[(int) (sample & (cues.length - 1))] = sample;
    }

    boolean cueAt(long sample) {
        return cues[(int) (sample & (cues.length - 1))] == sample;
    }

    void writeRow(long sample, float[] row) {
        System.arraycopy(row, 0, rows, slot(sample) / STRIDE * width, width);
    }

    void readRow(long sample, float[] row) {
        System.arraycopy(rows, slot(sample) / STRIDE * width, row, 0, width);
    }

    void copyFrom(Lesson other) {
        System.arraycopy(other.uv, 0, uv, 0, SAMPLES);
        System.arraycopy(other.learnable, 0, learnable, 0, SAMPLES);
        System.arraycopy(other.cues, 0, cues, 0, cues.length);
        System.arraycopy(other.rows, 0, rows, 0, rows.length);
        newest = other.newest;
    }
}
