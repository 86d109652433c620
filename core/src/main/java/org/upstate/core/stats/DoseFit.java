package org.upstate.core.stats;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.FDistribution;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;

/**
 * A straight line or a parabola through outcome against dose.
 *
 * @param coefficients from the constant up
 * @param p of the whole fit against a constant
 * @param highestTermP of the slope, or of the curvature
 * @param peakDose where a parabola that opens downwards is highest, if that is among the doses given
 */
public record DoseFit(
        List<Estimate> coefficients,
        double rSquared,
        double f,
        int df1,
        int df2,
        double p,
        double highestTermP,
        @Nullable Double peakDose) {
    private static final List<String> TERMS = List.of("intercept", "slope", "curvature");

    public static DoseFit linear(double[] dose, double[] outcome) {
        return of(dose, outcome, 1);
    }

    public static DoseFit quadratic(double[] dose, double[] outcome) {
        return of(dose, outcome, 2);
    }

    public double at(double dose) {
        return IntStream.range(0, coefficients.size())
                .mapToDouble(power -> coefficients.get(power).value() * Math.pow(dose, power))
                .sum();
    }

    private static DoseFit of(double[] dose, double[] outcome, int degree) {
        Samples.requirePairs(dose, outcome, degree + 2);
        if (Samples.isConstant(outcome)) {
            throw Samples.constant("outcome");
        }
        double[][] powers = Arrays.stream(dose)
                .mapToObj(value -> IntStream.rangeClosed(0, degree)
                        .mapToDouble(power -> Math.pow(value, power))
                        .toArray())
                .toArray(double[][]::new);
        LeastSquares fit = new LeastSquares(
                new SimpleMatrix(powers),
                new SimpleMatrix(outcome),
                "This fit needs at least " + (degree + 1) + " different doses.");
        double total = Samples.squares(outcome);
        double error = fit.error.get(0);
        if (Samples.isRounding(error, total)) {
            throw new BadInputException("The outcome follows the dose exactly, so there is no error to test against.");
        }
        double[] errors = IntStream.rangeClosed(0, degree)
                .mapToDouble(term -> Math.sqrt(error / fit.df * fit.unscaled.get(term, term)))
                .toArray();
        List<Estimate> terms = IntStream.rangeClosed(0, degree)
                .mapToObj(term -> Estimate.withError(TERMS.get(term), fit.coefficients.get(term), errors[term], fit.df))
                .toList();
        double f = Math.max(0, total - error) / degree / (error / fit.df);
        double highest = fit.coefficients.get(degree);
        double turn = -fit.coefficients.get(1) / (2 * highest);
        DoubleSummaryStatistics given = Arrays.stream(dose).summaryStatistics();
        boolean peaks = degree == 2 && highest < 0 && turn >= given.getMin() && turn <= given.getMax();
        return new DoseFit(
                terms,
                1 - error / total,
                f,
                degree,
                fit.df,
                FDistribution.of(degree, fit.df).survivalProbability(f),
                TTest.p(highest / errors[degree], fit.df, Tail.TWO_SIDED),
                peaks ? turn : null);
    }
}
