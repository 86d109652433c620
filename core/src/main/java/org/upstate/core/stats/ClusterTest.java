package org.upstate.core.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.upstate.core.BadInputException;

/**
 * A cluster permutation test of t values (Maris and Oostenveld 2007). A cluster's p says that the conditions differ
 * somewhere, not where the difference begins or ends.
 *
 * @param t at each point of the lattice; 0 where nothing varies
 * @param clusters the lowest p first
 * @param permutations how many were tried, the true labelling among them
 * @param exact whether those are all that there are
 */
@SuppressWarnings("ArrayRecordComponent") // Maps are large, and a result is never compared.
public record ClusterTest(
        float[] t, int df, double thresholdT, List<Cluster> clusters, int permutations, boolean exact) {
    /** What makes a cluster large. */
    public enum Size {
        /** The sum of its t values. */
        MASS,
        /** Its number of points. Over time alone, this is the run-length test of Antony et al. 2018. */
        EXTENT
    }

    /**
     * How to test.
     *
     * @param clusterAlpha the p under which a point joins a cluster
     * @param seed the same one gives the same result on any number of cores
     */
    public record Settings(double clusterAlpha, int permutations, Tail tail, Size size, long seed) {
        public Settings {
            if (!(clusterAlpha > 0 && clusterAlpha < 0.5) || permutations < 20 || permutations > 1_000_000) {
                throw new BadInputException(
                        "A cluster test needs an alpha between 0 and 0.5, and 20 to 1,000,000 permutations.");
            }
        }
    }

    /** Touching points, in rising order, with the sum of their t values. */
    public record Cluster(List<Integer> points, double mass, double p) {}

    /** Whether each participant's map, such as the difference of two conditions, is zero. Signs are flipped. */
    public static ClusterTest oneSample(List<float[]> maps, Lattice lattice, Settings settings) {
        if (maps.size() < 2) {
            throw Samples.tooFew(maps.size(), 2);
        }
        return run(Relabelling.signs(maps, lattice.size()), lattice, settings);
    }

    /** Whether two groups' maps differ, by Student's t. Participants are shuffled between them. */
    public static ClusterTest twoGroups(List<float[]> first, List<float[]> second, Lattice lattice, Settings settings) {
        if (Math.min(first.size(), second.size()) < 2) {
            throw Samples.tooFew(Math.min(first.size(), second.size()), 2);
        }
        return run(Relabelling.groups(first, second, lattice.size()), lattice, settings);
    }

    private static ClusterTest run(Relabelling data, Lattice lattice, Settings settings) {
        double alpha = settings.clusterAlpha() / (settings.tail() == Tail.TWO_SIDED ? 2 : 1);
        double thresholdT = TDistribution.of(data.df).inverseSurvivalProbability(alpha);
        Supplier<ClusterFinder> finders = () -> new ClusterFinder(lattice, thresholdT, data.df, settings.tail());
        List<int[]> labellings = data.labellings(settings.permutations(), settings.seed());
        double[] largest = new double[labellings.size()];
        int shares = 8 * Runtime.getRuntime().availableProcessors();
        IntStream.range(0, shares).parallel().forEach(share -> {
            ClusterFinder finder = finders.get();
            float[] r = new float[lattice.size()];
            for (int index = share; index < largest.length; index += shares) {
                int at = index;
                data.correlate(labellings.get(at), r);
                finder.find(
                        r, (points, count, mass) -> largest[at] = Math.max(largest[at], size(settings, count, mass)));
            }
        });
        ClusterFinder finder = finders.get();
        float[] r = new float[lattice.size()];
        float[] t = new float[r.length];
        data.correlate(labellings.get(0), r);
        for (int point = 0; point < r.length; point++) {
            t[point] = (float) finder.t(r[point]);
        }
        List<Cluster> clusters = new ArrayList<>();
        finder.find(r, (points, count, mass) -> {
            // A mirror image of the true labelling ties with it, but for rounding.
            double seen = size(settings, count, mass) * (1 - 1e-5);
            double p =
                    (double) Arrays.stream(largest).filter(size -> size >= seen).count() / largest.length;
            clusters.add(
                    new Cluster(Arrays.stream(points, 0, count).sorted().boxed().toList(), mass, p));
        });
        clusters.sort(Comparator.comparingDouble(Cluster::p).thenComparingDouble(cluster -> -Math.abs(cluster.mass())));
        return new ClusterTest(t, data.df, thresholdT, clusters, largest.length, data.ways <= settings.permutations());
    }

    private static double size(Settings settings, int count, double mass) {
        return settings.size() == Size.MASS ? Math.abs(mass) : count;
    }
}
