package org.upstate.core.decoding;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Linear discriminant analysis of two classes. Data is by feature, then trial; the second class scores higher. */
final class Lda {
    /** Of the mean variance. Interpolation, ICA and an average reference all leave a singular covariance. */
    private static final double RIDGE = 1e-9;

    private final double[] weights;
    private final double bias;

    Lda(float[][] features, boolean[] second, boolean shrinkage) {
        int size = features.length;
        DMatrixRMaj within = new DMatrixRMaj(size, size);
        double[][] means = new double[2][size];
        for (int group = 0; group < 2; group++) {
            DMatrixRMaj centred = centred(features, second, group == 1, means[group]);
            DMatrixRMaj covariance = new DMatrixRMaj(size, size);
            CommonOps_DDRM.multOuter(centred, covariance);
            CommonOps_DDRM.divide(covariance, centred.numCols);
            if (shrinkage) {
                shrink(covariance, centred);
            }
            CommonOps_DDRM.addEquals(within, (double) centred.numCols / second.length, covariance);
        }
        double ridge = RIDGE * CommonOps_DDRM.trace(within) / size;
        DMatrixRMaj difference = new DMatrixRMaj(size, 1);
        for (int i = 0; i < size; i++) {
            within.add(i, i, ridge);
            difference.set(i, means[1][i] - means[0][i]);
        }
        DMatrixRMaj solution = new DMatrixRMaj(size, 1);
        weights = ridge > 0 && CommonOps_DDRM.solveSPD(within, difference, solution) ? solution.data : new double[size];
        double middle = 0;
        for (int i = 0; i < size; i++) {
            middle += weights[i] * (means[0][i] + means[1][i]) / 2;
        }
        bias = -middle;
    }

    /** Each trial's log odds, were the classes equally likely. */
    float[] scores(float[][] features) {
        return scores(features, new float[features[0].length]);
    }

    /** The same, written into the array that it returns. */
    float[] scores(float[][] features, float[] into) {
        Arrays.fill(into, (float) bias);
        for (int feature = 0; feature < features.length; feature++) {
            add((float) weights[feature], features[feature], into);
        }
        return into;
    }

    private static void add(float weight, float[] values, float[] into) {
        for (int trial = 0; trial < into.length; trial++) {
            into[trial] += weight * values[trial];
        }
    }

    /** How much each feature moves with one SD of the score. Unlike a weight, this can be read as activity. */
    double[] pattern(float[][] features) {
        double[] scores = Series.doubles(scores(features));
        double sd = Math.sqrt(Series.covariance(scores, scores));
        return Arrays.stream(features)
                .mapToDouble(values -> sd == 0 ? 0 : Series.covariance(Series.doubles(values), scores) / sd)
                .toArray();
    }

    private static DMatrixRMaj centred(float[][] features, boolean[] second, boolean wanted, double[] means) {
        int[] trials = Series.where(second.length, trial -> second[trial] == wanted);
        DMatrixRMaj centred = new DMatrixRMaj(features.length, trials.length);
        for (int feature = 0; feature < features.length; feature++) {
            double sum = 0;
            for (int trial : trials) {
                sum += features[feature][trial];
            }
            means[feature] = sum / trials.length;
            for (int i = 0; i < trials.length; i++) {
                centred.unsafe_set(feature, i, features[feature][trials[i]] - means[feature]);
            }
        }
        return centred;
    }

    /** Ledoit and Wolf's estimate on standardised features, which draws the correlations towards 0. */
    private static void shrink(DMatrixRMaj covariance, DMatrixRMaj centred) {
        int size = centred.numRows;
        int trials = centred.numCols;
        double[] precision = new double[size];
        Arrays.setAll(precision, i -> covariance.get(i, i) > 0 ? 1 / covariance.get(i, i) : 0);
        double[] squaredLengths = new double[trials];
        double all = 0;
        double offDiagonal = 0;
        for (int i = 0; i < size; i++) {
            for (int trial = 0; trial < trials; trial++) {
                squaredLengths[trial] += centred.unsafe_get(i, trial) * centred.unsafe_get(i, trial) * precision[i];
            }
            for (int j = 0; j < size; j++) {
                double squared = covariance.get(i, j) * covariance.get(i, j) * precision[i] * precision[j];
                all += squared;
                offDiagonal += i == j ? 0 : squared;
            }
        }
        double noise = (Arrays.stream(squaredLengths).map(one -> one * one).sum() / trials - all) / trials;
        double kept = offDiagonal == 0 ? 1 : 1 - Math.min(1, noise / offDiagonal);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                covariance.set(i, j, covariance.get(i, j) * (i == j ? 1 : kept));
            }
        }
    }
}
