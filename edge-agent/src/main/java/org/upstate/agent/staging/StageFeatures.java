package org.upstate.agent.staging;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import java.util.Arrays;
import org.upstate.core.signal.Iir;

/**
 * What the stager's networks see of each second, free of gain and offset: eleven band powers against the recent level
 * of 3-20 Hz, and how far sigma and beta peak above their mean. training/ mirrors it in stage_features.py.
 */
final class StageFeatures {
    private static final double[] EDGES_HZ = {0.5, 1.5, 3, 5, 7.5, 10, 12, 14, 16, 20, 25, 35};
    private static final int BANDS = EDGES_HZ.length - 1;

    static final int COUNT = BANDS + 2;

    private static final int PARTS = 4;
    private static final int PART_SAMPLES = (int) RATE_HZ / PARTS;
    private static final int FIRST_LEVEL_BAND = 2;
    private static final int FIRST_SIGMA_BAND = 6;
    private static final int FIRST_BETA_BAND = 8;
    private static final int LEVEL_BANDS = 7;
    private static final double LEVEL_KEPT = 1 - 1.0 / 60;
    private static final double TINY_UV2 = 1e-6;
    private static final double LIMIT = 8;

    private final Iir[] filters = new Iir[BANDS];
    private final double[][] energy = new double[PARTS][BANDS];
    private final double[] logPower = new double[BANDS];
    private final float[] values = new float[COUNT];
    private boolean started;
    private double previousUv;
    private int filled;
    private double level;
    private double levelSum;
    private double levelWeight;

    StageFeatures() {
        Arrays.setAll(filters, band -> Iir.bandPass(2, EDGES_HZ[band], EDGES_HZ[band + 1], RATE_HZ));
    }

    /** Takes a sample, and tells whether it completed a second. */
    boolean push(double uv) {
        // Differencing flattens the spectrum, so that slow waves do not leak into the faster bands.
        double slope = started ? uv - previousUv : 0;
        started = true;
        previousUv = uv;
        double[] part = energy[filled / PART_SAMPLES];
        if (filled % PART_SAMPLES == 0) {
            Arrays.fill(part, PART_SAMPLES * TINY_UV2);
        }
        for (int band = 0; band < BANDS; band++) {
            double filtered = filters[band].step(slope);
            part[band] += filtered * filtered;
        }
        filled = (filled + 1) % (PARTS * PART_SAMPLES);
        if (filled == 0) {
            summarise();
        }
        return filled == 0;
    }

    void restart() {
        started = false;
        filled = 0;
        levelSum = 0;
        levelWeight = 0;
        for (Iir filter : filters) {
            filter.settle(0);
        }
    }

    /** The features of the last whole second. The array is reused. */
    float[] values() {
        return values;
    }

    boolean isFlat() {
        return level < StrictMath.log(10 * TINY_UV2);
    }

    private void summarise() {
        for (int band = 0; band < BANDS; band++) {
            double sum = 0;
            for (double[] part : energy) {
                sum += part[band];
            }
            logPower[band] = StrictMath.log(sum / RATE_HZ);
        }
        level = sum(logPower, FIRST_LEVEL_BAND, FIRST_LEVEL_BAND + LEVEL_BANDS) / LEVEL_BANDS;
        levelSum = LEVEL_KEPT * levelSum + level;
        levelWeight = LEVEL_KEPT * levelWeight + 1;
        for (int band = 0; band < BANDS; band++) {
            values[band] = (float) Math.max(-LIMIT, Math.min(LIMIT, logPower[band] - levelSum / levelWeight));
        }
        values[BANDS] = peak(FIRST_SIGMA_BAND, FIRST_BETA_BAND);
        values[BANDS + 1] = peak(FIRST_BETA_BAND, BANDS);
    }

    private float peak(int fromBand, int toBand) {
        double highest = 0;
        double total = 0;
        for (double[] part : energy) {
            double inPart = sum(part, fromBand, toBand);
            highest = Math.max(highest, inPart);
            total += inPart;
        }
        return (float) StrictMath.log(highest * PARTS / total);
    }

    private static double sum(double[] values, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += values[i];
        }
        return sum;
    }
}
