package org.upstate.core.decoding;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;

/** Removes the independent components that follow the EOG, found by symmetric FastICA (Hyvärinen 1999). */
final class EyeMovements {
    /** With so many samples every correlation is significant, so its size decides. */
    static final double LEAST_CORRELATION = 0.6;

    private static final int MOST_COMPONENTS = 20;
    private static final int MOST_SAMPLES = 10_000;
    private static final int MOST_ROUNDS = 100;
    private static final double TOLERANCE = 1e-4;

    private EyeMovements() {}

    /** Cleans these trials of the EEG in place, and counts the components. Both are by channel, trial and time. */
    static int remove(List<float[][]> eeg, List<float[][]> eog, int[] trials) {
        SimpleMatrix samples = centredSamples(eeg, trials);
        int count = samples.getNumCols();
        SimpleMatrix covariance = samples.mult(samples.transpose()).divide(count);
        SimpleSVD<SimpleMatrix> axes = covariance.svd();
        int size = Series.where(
                        Math.min(eeg.size(), MOST_COMPONENTS),
                        i -> axes.getSingleValue(i) > 1e-8 * axes.getSingleValue(0))
                .length;
        if (size < 2) {
            return 0;
        }
        SimpleMatrix whitening = SimpleMatrix.diag(Series.of(size, i -> 1 / Math.sqrt(axes.getSingleValue(i))))
                .mult(axes.getU().cols(0, size).transpose());
        SimpleMatrix unmixing = rotation(whitening.mult(samples)).mult(whitening);
        SimpleMatrix mixing = covariance.mult(unmixing.transpose());
        SimpleMatrix eyes = centredSamples(eog, trials);
        // Each source has unit variance, so this is its correlation times the EOG's norm and the root of the count.
        SimpleMatrix products = unmixing.mult(samples).mult(eyes.transpose());
        int[] ocular = Series.where(
                size,
                source -> Series.where(
                                        eog.size(),
                                        eye -> Math.abs(products.get(source, eye))
                                                > LEAST_CORRELATION
                                                        * eyes.getRow(eye).normF()
                                                        * Math.sqrt(count))
                                .length
                        > 0);
        for (int source : ocular) {
            for (int trial : trials) {
                for (int time = 0; time < eeg.get(0)[trial].length; time++) {
                    double value = 0;
                    for (int channel = 0; channel < eeg.size(); channel++) {
                        value += unmixing.get(source, channel) * eeg.get(channel)[trial][time];
                    }
                    for (int channel = 0; channel < eeg.size(); channel++) {
                        eeg.get(channel)[trial][time] -= (float) (mixing.get(channel, source) * value);
                    }
                }
            }
        }
        return ocular.length;
    }

    /** Components that are nearly Gaussian never settle, but the eyes' do so early. */
    private static SimpleMatrix rotation(SimpleMatrix white) {
        int size = white.getNumRows();
        int count = white.getNumCols();
        SimpleMatrix transposed = white.transpose();
        SimpleMatrix rotation = orthogonal(SimpleMatrix.random_DDRM(size, size, -1, 1, new Random(1)));
        for (int round = 0; round < MOST_ROUNDS; round++) {
            SimpleMatrix squashed = rotation.mult(white);
            double[] values = squashed.getDDRM().data;
            double[] slopes = new double[size];
            for (int i = 0; i < size * count; i++) {
                // Shaped like the usual tanh, at a fraction of its cost.
                double scale = 1 / Math.sqrt(1 + values[i] * values[i]);
                values[i] *= scale;
                slopes[i / count] += scale * scale * scale;
            }
            SimpleMatrix next = orthogonal(
                    squashed.mult(transposed).minus(SimpleMatrix.diag(slopes).mult(rotation)));
            double leastAlike = next.mult(rotation.transpose()).diag().elementMinAbs();
            rotation = next;
            if (leastAlike > 1 - TOLERANCE) {
                break;
            }
        }
        return rotation;
    }

    private static SimpleMatrix orthogonal(SimpleMatrix matrix) {
        SimpleSVD<SimpleMatrix> parts = matrix.svd();
        return parts.getU().mult(parts.getV().transpose());
    }

    /** A row for each channel, of samples spread evenly over the trials. */
    private static SimpleMatrix centredSamples(List<float[][]> channels, int[] trials) {
        int times = channels.get(0)[0].length;
        long all = (long) trials.length * times;
        int count = (int) Math.min(all, MOST_SAMPLES);
        return new SimpleMatrix(channels.stream()
                .map(uv -> {
                    double[] row = Series.of(count, i -> {
                        long at = i * all / count;
                        return uv[trials[(int) (at / times)]][(int) (at % times)];
                    });
                    double mean = Series.mean(row);
                    return Arrays.stream(row).map(value -> value - mean).toArray();
                })
                .toArray(double[][]::new));
    }
}
