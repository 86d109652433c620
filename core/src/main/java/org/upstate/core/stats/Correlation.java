package org.upstate.core.stats;

import java.util.stream.IntStream;

/** A correlation, tested on Student's t with n - 2 degrees of freedom. */
public record Correlation(Estimate r, int df, double p) {
    private static final int LEAST_PAIRS = 4;
    /** Fieller, Hartley and Pearson's widening of Fisher's variance for ranks. */
    private static final double FOR_RANKS = 1.06;

    public static Correlation pearson(double[] x, double[] y, Tail tail) {
        Samples.requirePairs(x, y, LEAST_PAIRS);
        return of("r", x, y, 1, tail);
    }

    public static Correlation spearman(double[] x, double[] y, Tail tail) {
        Samples.requirePairs(x, y, LEAST_PAIRS);
        return of("rho", Samples.ranks(x), Samples.ranks(y), FOR_RANKS, tail);
    }

    private static Correlation of(String name, double[] x, double[] y, double widening, Tail tail) {
        if (Samples.isConstant(x) || Samples.isConstant(y)) {
            throw Samples.constant(Samples.isConstant(y) ? "outcome" : "predictor");
        }
        double meanX = Samples.mean(x);
        double meanY = Samples.mean(y);
        double product = IntStream.range(0, x.length)
                .mapToDouble(i -> (x[i] - meanX) * (y[i] - meanY))
                .sum();
        double r = Math.max(-1, Math.min(1, product / Math.sqrt(Samples.squares(x) * Samples.squares(y))));
        int df = x.length - 2;
        return new Correlation(
                Estimate.ofCorrelation(name, r, Math.sqrt(widening / (df - 1))),
                df,
                TTest.p(r * Math.sqrt(df / (1 - r * r)), df, tail));
    }
}
