package org.upstate.core.stats;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.statistics.distribution.FDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The noncentral t and F distributions, on which power and the intervals of effect sizes rest. */
final class Noncentral {
    /** Poisson weights this many standard deviations from their mean are nothing. */
    private static final int REACH = 9;
    /** Beyond this the series grows long, and the normal approximation is good to three digits. */
    private static final double HUGE = 1e6;

    private Noncentral() {}

    static double fAtMost(double f, double df1, double df2, double lambda) {
        if (lambda > HUGE) {
            double scale = (df1 + lambda) / df1;
            return FDistribution.of(Math.pow(df1 + lambda, 2) / (df1 + 2 * lambda), df2)
                    .cumulativeProbability(f / scale);
        }
        return mixture(df1 * f / (df1 * f + df2), df1 / 2, df2 / 2, lambda / 2, 0);
    }

    static double tAtMost(double t, double df, double delta) {
        if (t < 0) {
            return 1 - tAtMost(-t, df, -delta);
        }
        if (delta * delta > HUGE) {
            return delta < 0 ? 1 : fAtMost(t * t, 1, df, delta * delta);
        }
        double x = t * t / (t * t + df);
        double half = delta * delta / 2;
        return NormalDistribution.of(0, 1).cumulativeProbability(-delta)
                + (mixture(x, 0.5, df / 2, half, 0) + Math.signum(delta) * mixture(x, 1, df / 2, half, 0.5)) / 2;
    }

    /** Where a falling function passes this value, from a first guess, and no lower than the floor. */
    static double solve(DoubleUnaryOperator falling, double value, double guess, double floor) {
        double low = guess;
        double high = guess;
        for (double step = 1; falling.applyAsDouble(low) < value; step *= 2) {
            if (low <= floor) {
                return floor;
            }
            low = Math.max(floor, low - step);
        }
        for (double step = 1; falling.applyAsDouble(high) > value; step *= 2) {
            high += step;
        }
        while (high - low > 1e-9 * Math.max(1, Math.abs(high))) {
            double middle = (low + high) / 2;
            if (falling.applyAsDouble(middle) > value) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return (low + high) / 2;
    }

    /** Incomplete beta functions, weighted by Poisson terms of order {@code j + shift}. */
    private static double mixture(double x, double a, double b, double mean, double shift) {
        if (mean == 0) {
            return shift == 0 ? RegularizedBeta.value(x, a, b) : 0;
        }
        double reach = REACH * (Math.sqrt(mean) + 2);
        double sum = 0;
        for (int j = (int) Math.max(0, mean - reach); j <= mean + reach; j++) {
            sum += Math.exp((j + shift) * Math.log(mean) - mean - LogGamma.value(j + shift + 1))
                    * RegularizedBeta.value(x, a + j, b);
        }
        return sum;
    }
}
