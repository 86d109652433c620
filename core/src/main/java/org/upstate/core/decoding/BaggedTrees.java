package org.upstate.core.decoding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.upstate.core.predictor.Tree;

/** Decision trees, each grown on a bootstrap sample, with a random few of the features tried at each split. */
final class BaggedTrees {
    private static final int TREES = 200;

    /** Splits lie at quantiles of the training data, so that no node has to sort. */
    private static final int BINS = 32;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Example(double[] features, boolean success) {}

    private record Node(int feature, double value, int above) {}

    private final double[][] edges;
    /** By feature and example. */
    private final int[][] bins;

    private final int[] successes;
    private final int fewestInALeaf;

    private BaggedTrees(List<Example> examples, int fewestInALeaf) {
        this.fewestInALeaf = fewestInALeaf;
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
    }

    /** The same seed gives the same trees on any number of cores. */
    static List<Tree> grow(List<Example> examples, int fewestInALeaf, long seed) {
        return Stream.generate(new SplittableRandom(seed)::split).limit(TREES).toList().parallelStream()
                .map(new BaggedTrees(examples, fewestInALeaf)::tree)
                .toList();
    }

    private Tree tree(SplittableRandom random) {
        int count = successes.length;
        List<Node> nodes = new ArrayList<>();
        branch(nodes, random.ints(count, 0, count).toArray(), 0, count, random);
        return new Tree(
                nodes.stream().mapToInt(Node::feature).toArray(),
                nodes.stream().mapToDouble(Node::value).toArray(),
                nodes.stream().mapToInt(Node::above).toArray());
    }

    /** Splits this part of the sample where Gini impurity falls most, and rearranges it. */
    private void branch(List<Node> nodes, int[] sample, int from, int to, SplittableRandom random) {
        int count = to - from;
        int total = 0;
        for (int i = from; i < to; i++) {
            total += successes[sample[i]];
        }
        double bestPurity = (double) total * total / count + 1e-9;
        int bestFeature = -1;
        int bestBin = 0;
        boolean splits = count >= 2 * fewestInALeaf && total > 0 && total < count;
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
                if (counts[bin] > 0 && Math.min(left, count - left) >= fewestInALeaf) {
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
        nodes.add(new Node(Tree.LEAF, (double) total / count, 0));
        if (bestFeature >= 0) {
            int split = nodes.size() - 1;
            int middle = partition(sample, from, to, bestFeature, bestBin);
            branch(nodes, sample, from, middle, random);
            nodes.set(split, new Node(bestFeature, edges[bestFeature][bestBin], nodes.size()));
            branch(nodes, sample, middle, to, random);
        }
    }

    private int partition(int[] sample, int from, int to, int feature, int lastBin) {
        int middle = from;
        for (int i = from; i < to; i++) {
            int example = sample[i];
            if (bins[feature][example] <= lastBin) {
                sample[i] = sample[middle];
                sample[middle++] = example;
            }
        }
        return middle;
    }
}
