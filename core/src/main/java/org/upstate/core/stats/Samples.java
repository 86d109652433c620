package org.upstate.core.stats;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.ranking.NaturalRanking;
import org.upstate.core.BadInputException;

/** Describes samples, and refuses those that no test can use. */
public final class Samples {
    /** A spread below this share of the values' size is rounding. */
    private static final double ROUNDING = 1e-12;

    private Samples() {}

    public static double mean(double[] values) {
        return Arrays.stream(require(values, 1)).sum() / values.length;
    }

    public static double sd(double[] values) {
        return Math.sqrt(squares(require(values, 2)) / (values.length - 1));
    }

    public static double median(double[] values) {
        double[] sorted = Arrays.stream(require(values, 1)).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** Interpolated between the ranks, as R and NumPy do by default. */
    public static double quantile(double[] values, double share) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double place = share * (sorted.length - 1);
        return sorted[(int) place] + place % 1 * (sorted[(int) Math.ceil(place)] - sorted[(int) place]);
    }

    /** The mean with its interval. */
    public static Estimate meanEstimate(double[] values) {
        return Estimate.withError("mean", mean(values), sd(values) / Math.sqrt(values.length), values.length - 1);
    }

    /** For each value, whether it is above the median. Those at the median count as low. */
    public static boolean[] aboveMedian(double[] values) {
        double median = median(require(values, 2));
        boolean[] above = new boolean[values.length];
        for (int i = 0; i < values.length; i++) {
            above[i] = values[i] > median;
        }
        if (Arrays.stream(values).noneMatch(value -> value > median)) {
            throw new BadInputException("No value lies above the median, so there is nothing to split.");
        }
        return above;
    }

    static double[] differences(double[] first, double[] second) {
        requirePairs(first, second, 1);
        // 0.3 - 0.1 and 0.4 - 0.2 must tie, and 0.3 - 0.3 must be zero, however they were computed.
        double largest = Math.max(largest(first), largest(second));
        double step = largest == 0 ? 1 : Math.pow(10, Math.ceil(Math.log10(largest)) - 13);
        return IntStream.range(0, first.length)
                .mapToDouble(i -> Math.rint((first[i] - second[i]) / step) * step)
                .toArray();
    }

    /** The sum of squares around the mean. */
    static double squares(double[] values) {
        double mean = mean(values);
        return Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .sum();
    }

    static boolean isConstant(double[] values) {
        return isRounding(Math.sqrt(squares(values) / values.length), largest(values));
    }

    static boolean isRounding(double spread, double size) {
        return spread <= ROUNDING * size;
    }

    static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }

    /** From 1, with ties given their mean rank. */
    static double[] ranks(double[] values) {
        return new NaturalRanking()
                .apply(Arrays.stream(values).map(value -> value + 0.0).toArray());
    }

    static double[] require(double[] values, int least) {
        if (!Arrays.stream(values).allMatch(Double::isFinite)) {
            throw new BadInputException("A value is missing or infinite; leave its participant out, and say so.");
        }
        if (values.length < least) {
            throw tooFew(values.length, least);
        }
        return values;
    }

    static void requirePairs(double[] first, double[] second, int least) {
        if (first.length != second.length) {
            throw new BadInputException(
                    "Paired values must be equally many, not " + first.length + " and " + second.length + ".");
        }
        require(first, least);
        require(second, least);
    }

    static BadInputException tooFew(int count, int least) {
        return new BadInputException("Too few participants: this needs at least " + least + ", and "
                + (count == 1 ? "there is 1." : "there are " + count + "."));
    }

    static BadInputException constant(String what) {
        return new BadInputException(
                "The " + what + " is the same for every participant, so there is no variation to test.");
    }
}
