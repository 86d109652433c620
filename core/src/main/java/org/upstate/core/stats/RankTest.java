package org.upstate.core.stats;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;

/**
 * A test on ranks.
 *
 * @param statistic U of the first sample, or the sum of the positive differences' ranks
 * @param z with the correction for ties, and none for continuity
 * @param p exact, given the ties, if {@code exact}; otherwise from z
 * @param zeros the differences of zero, which the signed-rank test leaves out
 * @param effect the rank-biserial correlation; its interval is approximate
 */
public record RankTest(
        double statistic, double z, double normalP, double p, boolean exact, int zeros, Estimate effect) {
    private static final int MOST_EXACT = 100;
    private static final String EFFECT = "rank-biserial r";

    public static RankTest mannWhitney(double[] first, double[] second, Tail tail) {
        int one = Samples.require(first, 2).length;
        int other = Samples.require(second, 2).length;
        double[] ranks = Samples.ranks(
                DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray());
        if (Samples.isConstant(ranks)) {
            throw Samples.constant("outcome");
        }
        int count = ranks.length;
        double pairs = (double) one * other;
        double sum = Arrays.stream(ranks, 0, one).sum();
        double u = sum - one * (one + 1.0) / 2;
        double z = (u - pairs / 2) / Math.sqrt(pairs * Samples.squares(ranks) / count / (count - 1));
        Estimate effect = Estimate.ofCorrelation(EFFECT, 2 * u / pairs - 1, Math.sqrt((count + 1) / (3 * pairs)));
        return of(u, z, count <= MOST_EXACT ? subsetSums(ranks)[one] : null, sum, 0, effect, tail);
    }

    /** Wilcoxon's, on the differences of pairs. */
    public static RankTest signedRank(double[] first, double[] second, Tail tail) {
        return signedRank(Samples.differences(first, second), tail);
    }

    /** Wilcoxon's, against zero. */
    public static RankTest signedRank(double[] differences, Tail tail) {
        double[] kept = Arrays.stream(Samples.require(differences, 2))
                .filter(value -> value != 0)
                .toArray();
        if (kept.length == 0) {
            throw new BadInputException("Every difference is zero, so there is nothing to rank.");
        }
        double[] ranks = Samples.ranks(Arrays.stream(kept).map(Math::abs).toArray());
        double positive = IntStream.range(0, kept.length)
                .filter(i -> kept[i] > 0)
                .mapToDouble(i -> ranks[i])
                .sum();
        double all = Arrays.stream(ranks).sum();
        double sd = Math.sqrt(Arrays.stream(ranks).map(rank -> rank * rank).sum()) / 2;
        double[] ways = null;
        if (kept.length <= MOST_EXACT) {
            double[][] bySize = subsetSums(ranks);
            ways = IntStream.range(0, bySize[0].length)
                    .mapToDouble(sum ->
                            Arrays.stream(bySize).mapToDouble(row -> row[sum]).sum())
                    .toArray();
        }
        Estimate effect = Estimate.ofCorrelation(EFFECT, 2 * positive / all - 1, 2 * sd / all);
        return of(positive, (positive - all / 2) / sd, ways, positive, differences.length - kept.length, effect, tail);
    }

    private static RankTest of(
            double statistic,
            double z,
            double @Nullable [] ways,
            double rankSum,
            int zeros,
            Estimate effect,
            Tail tail) {
        NormalDistribution normal = NormalDistribution.of(0, 1);
        double normalP = tail.p(normal.cumulativeProbability(z), normal.survivalProbability(z));
        if (ways == null) {
            return new RankTest(statistic, z, normalP, normalP, false, zeros, effect);
        }
        int seen = (int) Math.round(2 * rankSum);
        double total = Arrays.stream(ways).sum();
        double p = tail.p(
                Arrays.stream(ways, 0, seen + 1).sum() / total,
                Arrays.stream(ways, seen, ways.length).sum() / total);
        return new RankTest(statistic, z, normalP, p, true, zeros, effect);
    }

    /** How many subsets of each size have each sum of doubled ranks, which are whole even with ties. */
    private static double[][] subsetSums(double[] ranks) {
        int count = ranks.length;
        double[][] ways = new double[count + 1][count * (count + 1) + 1];
        ways[0][0] = 1;
        for (int taken = 0; taken < count; taken++) {
            int doubled = (int) Math.round(2 * ranks[taken]);
            for (int size = taken; size >= 0; size--) {
                for (int sum = doubled; sum < ways[0].length; sum++) {
                    ways[size + 1][sum] += ways[size][sum - doubled];
                }
            }
        }
        return ways;
    }
}
