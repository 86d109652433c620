package org.upstate.core.decoding;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decision trees, each grown on a bootstrap sample, with a random few of the features tried at each split. */
final class BaggedTrees {
    private static final int TREES = 200;
    private static final int FEWEST_IN_A_LEAF = 5;
    /** Splits lie at quantiles of the training data, so that no node has to sort. */
    private static final int BINS = 32;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Example(double[] features, boolean success) {}

    private interface Tree {
        double chance(int[] bins);
    }

    private final double[][] edges;
    /** By feature and example. */
    private final int[][] bins;

    private final int[] successes;
    private final List<Tree> trees;

    /** The same seed gives the same trees on any number of cores. */
    BaggedTrees(List<Example> examples, long seed) {
        List<double[]> rows = examples.stream().map(Example::features).toList();
        int count = rows.size();
        edges = new double[rows.get(0).length][];
        bins = new int[edges.length][];
        for (int feature = 0; feature < edges.length; feature++) {
            double[] values = Series.column(rows, feature);
            double[] sorted = Arrays.stream(values).sorted().toArray();
            double[] ofFeature = Series.of(BINS - 1, i -> sorted[(i + 1) * count / BINS]);
            edges[feature] = ofFeature;
            bins[feature] = Arrays.stream(values)
                    .mapToInt(value -> Series.bin(ofFeature, value))
                    .toArray();
        }
        successes = examples.stream().mapToInt(one -> one.success ? 1 : 0).toArray();
        trees = Stream.generate(new SplittableRandom(seed)::split).limit(TREES).toList().parallelStream()
                .map(random -> grow(random.ints(count, 0, count).toArray(), 0, count, random))
                .toList();
    }

    /** Of success: the trees' mean. */
    double chance(double[] features) {
        int[] binned = IntStream.range(0, features.length)
                .map(feature -> Series.bin(edges[feature], features[feature]))
                .toArray();
        return trees.stream().mapToDouble(tree -> tree.chance(binned)).sum() / TREES;
    }

    /** Splits this part of the sample where Gini impurity falls most, and rearranges it. */
    private Tree grow(int[] sample, int from, int to, SplittableRandom random) {
        int count = to - from;
        int total = 0;
        for (int i = from; i < to; i++) {
            total += successes[sample[i]];
        }
        double bestPurity = (double) total * total / count + 1e-9;
        int bestFeature = -1;
        int bestBin = 0;
        boolean splits = count >= 2 * FEWEST_IN_A_LEAF && total > 0 && total < count;
        for (int tried = 0; splits && tried * tried < bins.length; tried++) {
            int feature = random.nextInt(bins.length);
            int[] counts = new int[BINS];
            int[] hits = new int[BINS];
            for (int i = from; i < to; i++) {
                counts[bins[feature][sample[i]]]++;
                hits[bins[feature][sample[i]]] += successes[sample[i]];
            }
            int left = 0;
            double leftHits = 0;
            for (int bin = 0; bin < BINS - 1; bin++) {
                left += counts[bin];
                leftHits += hits[bin];
                if (counts[bin] > 0 && Math.min(left, count - left) >= FEWEST_IN_A_LEAF) {
                    double purity =
                            leftHits * leftHits / left + (total - leftHits) * (total - leftHits) / (count - left);
                    if (purity > bestPurity) {
                        bestPurity = purity;
                        bestFeature = feature;
                        bestBin = bin;
                    }
                }
            }
        }
        double share = (double) total / count;
        return bestFeature < 0 ? any -> share : split(sample, from, to, bestFeature, bestBin, random);
    }

    private Tree split(int[] sample, int from, int to, int feature, int lastBin, SplittableRandom random) {
        int middle = from;
        for (int i = from; i < to; i++) {
            int example = sample[i];
            if (bins[feature][example] <= lastBin) {
                sample[i] = sample[middle];
                sample[middle++] = example;
            }
        }
        Tree low = grow(sample, from, middle, random);
        Tree high = grow(sample, middle, to, random);
        return binned -> (binned[feature] <= lastBin ? low : high).chance(binned);
    }
}
