package org.upstate.core.stats;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.statistics.distribution.TDistribution;
import org.upstate.core.BadInputException;

/**
 * A t test.
 *
 * @param difference in the outcome's unit
 * @param effect Cohen's d on the pooled SD, or d_z for one sample or pairs; its interval is from the noncentral t
 * @param bayesFactor for a difference against none, from the two models' BIC; two-sided, and at most 1e300
 */
public record TTest(double t, double df, double p, Estimate difference, Estimate effect, double bayesFactor) {
    private static final double LARGEST_FACTOR = 1e300;

    /** Whether the mean is zero. */
    public static TTest oneSample(double[] values, Tail tail) {
        return againstZero(values, "outcome", tail);
    }

    public static TTest paired(double[] first, double[] second, Tail tail) {
        return againstZero(Samples.differences(first, second), "difference", tail);
    }

    /** Two groups with one variance. */
    public static TTest student(double[] first, double[] second, Tail tail) {
        Samples.require(first, 2);
        Samples.require(second, 2);
        if (Samples.isConstant(first) && Samples.isConstant(second)) {
            throw new BadInputException(
                    "The outcome is the same for everyone within each group, so there is no variation to test.");
        }
        int count = first.length + second.length;
        double sd = Math.sqrt((Samples.squares(first) + Samples.squares(second)) / (count - 2));
        return of(
                Samples.mean(first) - Samples.mean(second),
                sd,
                Math.sqrt(1.0 / first.length + 1.0 / second.length),
                count,
                count - 2,
                "d",
                tail);
    }

    /** Two groups whose variances may differ. The effect and the Bayes factor are Student's. */
    public static TTest welch(double[] first, double[] second, Tail tail) {
        TTest pooled = student(first, second, tail);
        double one = Math.pow(Samples.sd(first), 2) / first.length;
        double other = Math.pow(Samples.sd(second), 2) / second.length;
        double df = Math.pow(one + other, 2) / (one * one / (first.length - 1) + other * other / (second.length - 1));
        double difference = pooled.difference.value();
        double error = Math.sqrt(one + other);
        return new TTest(
                difference / error,
                df,
                p(difference / error, df, tail),
                Estimate.withError("difference", difference, error, df),
                pooled.effect,
                pooled.bayesFactor);
    }

    /** The p value of any t. */
    public static double p(double t, double df, Tail tail) {
        TDistribution student = TDistribution.of(df);
        return tail.p(student.cumulativeProbability(t), student.survivalProbability(t));
    }

    private static TTest againstZero(double[] values, String what, Tail tail) {
        if (Samples.isConstant(Samples.require(values, 2))) {
            throw Samples.constant(what);
        }
        return of(
                Samples.mean(values),
                Samples.sd(values),
                1 / Math.sqrt(values.length),
                values.length,
                values.length - 1,
                "d_z",
                tail);
    }

    private static TTest of(
            double difference, double sd, double errorPerSd, int count, int df, String effect, Tail tail) {
        double t = difference / sd / errorPerSd;
        DoubleUnaryOperator limit = chance -> errorPerSd
                * Noncentral.solve(delta -> Noncentral.tAtMost(t, df, delta), chance, t, Double.NEGATIVE_INFINITY);
        return new TTest(
                t,
                df,
                p(t, df, tail),
                Estimate.withError("difference", difference, sd * errorPerSd, df),
                new Estimate(
                        effect,
                        difference / sd,
                        limit.applyAsDouble(Estimate.UPPER),
                        limit.applyAsDouble(1 - Estimate.UPPER)),
                Math.min(LARGEST_FACTOR, Math.pow(1 + t * t / df, count / 2.0) / Math.sqrt(count)));
    }
}
