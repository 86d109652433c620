package org.upstate.agent.forecast;

/** Ridge regression onto a complex value, with forgetting. It allocates nothing. */
final class Ridge {
    private final double penalty;
    /** The lower triangle. */
    private final double[][] gram;

    private final double[][] factor;
    private final double[] momentRe;
    private final double[] momentIm;
    private final double[] features;

    Ridge(int size, double penalty) {
        this.penalty = penalty;
        gram = new double[size][size];
        factor = new double[size][size];
        momentRe = new double[size];
        momentIm = new double[size];
        features = new double[size];
    }

    /** Adds an example whose features are the first values of the row. */
    void add(float[] row, double weight, double re, double im) {
        for (int i = 0; i < features.length; i++) {
            features[i] = row[i];
            if (row[i] != 0) {
                double weighted = weight * row[i];
                momentRe[i] += weighted * re;
                momentIm[i] += weighted * im;
                double[] sums = gram[i];
                for (int j = 0; j <= i; j++) {
                    sums[j] += weighted * features[j];
                }
            }
        }
    }

    /** Scales down the weight of all examples so far. */
    void fade(double kept) {
        for (int i = 0; i < gram.length; i++) {
            momentRe[i] *= kept;
            momentIm[i] *= kept;
            for (int j = 0; j <= i; j++) {
                gram[i][j] *= kept;
            }
        }
    }

    /** Writes the coefficients, by Cholesky's method. The penalty keeps the matrix positive definite. */
    void solve(double[] re, double[] im) {
        for (int i = 0; i < gram.length; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = gram[i][j];
                for (int k = 0; k < j; k++) {
                    rest -= factor[i][k] * factor[j][k];
                }
                factor[i][j] = i == j ? Math.sqrt(rest + penalty) : rest / factor[j][j];
            }
        }
        substitute(momentRe, re);
        substitute(momentIm, im);
    }

    private void substitute(double[] moment, double[] solution) {
        for (int i = 0; i < moment.length; i++) {
            double rest = moment[i];
            for (int k = 0; k < i; k++) {
                rest -= factor[i][k] * solution[k];
            }
            solution[i] = rest / factor[i][i];
        }
        for (int i = moment.length - 1; i >= 0; i--) {
            solution[i] /= factor[i][i];
            for (int k = 0; k < i; k++) {
                solution[k] -= factor[i][k] * solution[i];
            }
        }
    }
}
