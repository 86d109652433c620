package org.upstate.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.core.stats.ClusterTest;
import org.upstate.core.stats.Lattice;
import org.upstate.core.stats.Tail;

/** A cluster permutation test beside MNE's, on the same maps and with every core. Each side runs once, ours from cold. */
final class Clusters {
    private static final int PARTICIPANTS = 30;
    private static final int CHANNELS = 6;
    private static final int FREQUENCIES = 26;
    private static final int TIMES = 150;
    private static final int PERMUTATIONS = 10_000;

    private Clusters() {}

    static void report(Path scratch) throws IOException, InterruptedException {
        Random random = new Random(1);
        float[][] maps = new float[PARTICIPANTS][CHANNELS * FREQUENCIES * TIMES];
        for (float[] map : maps) {
            double noise = 0;
            for (int point = 0; point < map.length; point++) {
                // Smooth in time, as power is, with a weak effect in the first channel.
                noise = 0.9 * noise + 0.44 * random.nextGaussian();
                map[point] = (float) (noise + (point / TIMES < 5 && point % TIMES / 30 == 2 ? 0.4 : 0));
            }
        }
        Lattice lattice = new Lattice(
                IntStream.range(0, CHANNELS)
                        .mapToObj(channel -> Stream.of(channel - 1, channel + 1)
                                .filter(other -> other >= 0 && other < CHANNELS)
                                .toList())
                        .toList(),
                FREQUENCIES,
                TIMES);
        System.out.printf(
                "%nClusters: %d permutations of %d participants, %d channels, %d frequencies and %d times%n",
                PERMUTATIONS, PARTICIPANTS, CHANNELS, FREQUENCIES, TIMES);
        long startNanos = System.nanoTime();
        ClusterTest test = ClusterTest.oneSample(
                List.of(maps),
                lattice,
                new ClusterTest.Settings(0.05, PERMUTATIONS, Tail.TWO_SIDED, ClusterTest.Size.MASS, 1));
        double tookS = (System.nanoTime() - startNanos) / 1e9;
        print(
                "Upstate",
                tookS,
                test.clusters().size(),
                test.clusters().get(0).mass(),
                test.clusters().get(0).p());
        for (String[] words : Python.run(
                "mne_clusters.py",
                maps,
                scratch,
                PARTICIPANTS,
                CHANNELS,
                FREQUENCIES,
                TIMES,
                PERMUTATIONS,
                Runtime.getRuntime().availableProcessors())) {
            double[] theirs =
                    Arrays.stream(words).mapToDouble(Double::parseDouble).toArray();
            print("MNE", theirs[0], (int) theirs[1], theirs[2], theirs[3]);
            System.out.printf(Locale.ROOT, "ratio %.3f%n", tookS / theirs[0]);
        }
    }

    private static void print(String who, double tookS, int clusters, double mass, double p) {
        System.out.printf(
                Locale.ROOT,
                "%-8s %6.2f s; %d clusters, the largest of mass %.2f with p = %.4f%n",
                who,
                tookS,
                clusters,
                mass,
                p);
    }
}
