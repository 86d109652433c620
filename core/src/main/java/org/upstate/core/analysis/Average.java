package org.upstate.core.analysis;

import java.util.List;
import java.util.function.Function;
import org.upstate.core.report.Figure.Series;
import org.upstate.core.report.Numbers;

/** A mean over trials, point by point. */
final class Average {
    private final int trials;
    private final double[] mean;
    private final double[] error;

    Average(int trials, double... mean) {
        this(trials, mean, new double[0]);
    }

    private Average(int trials, double[] mean, double[] error) {
        this.trials = trials;
        this.mean = mean;
        this.error = error;
    }

    /** With standard errors. Of no trials, it is NaN throughout. */
    static <T> Average of(List<T> trials, int points, Function<T, double[]> values) {
        double[] mean = new double[points];
        double[] squares = new double[points];
        for (T trial : trials) {
            double[] one = values.apply(trial);
            for (int i = 0; i < points; i++) {
                mean[i] += one[i];
                squares[i] += one[i] * one[i];
            }
        }
        int n = trials.size();
        double[] error = new double[points];
        for (int i = 0; i < points; i++) {
            mean[i] /= n;
            error[i] = Math.sqrt(Math.max(0, squares[i] - n * mean[i] * mean[i]) / (n - 1) / n);
        }
        return new Average(n, mean, error);
    }

    int trials() {
        return trials;
    }

    double[] mean() {
        return mean;
    }

    Series series(String name) {
        return new Series(name, Numbers.list(mean), Numbers.list(error));
    }
}
