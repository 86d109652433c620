package org.upstate.core.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Participants' maps, scaled so that a point's correlation with any labelling is a plain sum over some of them. The sum
 * of squares that t needs is the same under every labelling, so it is divided out once.
 */
final class Relabelling {
    /** Points summed at a time, so that the running sums stay in the nearest cache. */
    private static final int STRETCH = 2048;

    final int df;
    /** How many labellings there are. */
    final double ways;

    private final float[][] rows;
    private final float[] base;
    /** The first group's size; 0 when signs are flipped. */
    private final int chosen;

    private Relabelling(List<float[]> maps, int points, int chosen) {
        int count = maps.size();
        this.chosen = chosen;
        df = count - (chosen == 0 ? 1 : 2);
        ways = chosen == 0
                ? Math.pow(2, count)
                : IntStream.range(0, chosen)
                                .mapToDouble(i -> (count - i) / (i + 1.0))
                                .reduce(1, (a, b) -> a * b)
                        - 1e-6;
        if (maps.stream().anyMatch(map -> map.length != points)) {
            throw new IllegalArgumentException("Each map needs the lattice's " + points + " points");
        }
        rows = new float[count][points];
        base = new float[points];
        double[] values = new double[count];
        boolean varies = false;
        for (int point = 0; point < points; point++) {
            for (int row = 0; row < count; row++) {
                values[row] = maps.get(row)[point];
            }
            if (!Samples.isConstant(values)) {
                varies = true;
                scale(values, point);
            }
        }
        if (!varies) {
            throw Samples.constant("map");
        }
    }

    static Relabelling signs(List<float[]> maps, int points) {
        return new Relabelling(maps, points, 0);
    }

    static Relabelling groups(List<float[]> first, List<float[]> second, int points) {
        return new Relabelling(Stream.concat(first.stream(), second.stream()).toList(), points, first.size());
    }

    /** The true labelling first. Each lists the participants who are flipped, or who are in the first group. */
    List<int[]> labellings(int wanted, long seed) {
        List<int[]> all = new ArrayList<>();
        if (ways <= wanted) {
            enumerate(new int[0], 0, all);
            return all;
        }
        all.add(IntStream.range(0, chosen).toArray());
        SplittableRandom random = new SplittableRandom(seed);
        while (all.size() < wanted) {
            IntStream.Builder taken = IntStream.builder();
            int needed = chosen;
            for (int row = 0; row < rows.length; row++) {
                if (chosen == 0 ? random.nextBoolean() : random.nextInt(rows.length - row) < needed) {
                    taken.add(row);
                    needed--;
                }
            }
            all.add(taken.build().toArray());
        }
        return all;
    }

    void correlate(int[] labelling, float[] into) {
        System.arraycopy(base, 0, into, 0, base.length);
        for (int from = 0; from < into.length; from += STRETCH) {
            for (int row : labelling) {
                add(rows[row], into, from, Math.min(into.length, from + STRETCH));
            }
        }
    }

    private static void add(float[] row, float[] into, int from, int until) {
        for (int point = from; point < until; point++) {
            into[point] += row[point];
        }
    }

    private void scale(double[] values, int point) {
        int count = values.length;
        double mean = Samples.mean(values);
        double squares = Samples.squares(values);
        double norm = Math.sqrt(
                chosen == 0 ? count * (squares + count * mean * mean) : squares * chosen * (count - chosen) / count);
        base[point] = chosen == 0 ? (float) (count * mean / norm) : 0;
        for (int row = 0; row < count; row++) {
            rows[row][point] = (float) ((chosen == 0 ? -2 * values[row] : values[row] - mean) / norm);
        }
    }

    private void enumerate(int[] taken, int from, List<int[]> all) {
        if (chosen == 0 || taken.length == chosen) {
            all.add(taken);
        }
        for (int row = from;
                row < rows.length
                        && (chosen == 0 || (taken.length < chosen && rows.length - row >= chosen - taken.length));
                row++) {
            int[] more = Arrays.copyOf(taken, taken.length + 1);
            more[taken.length] = row;
            enumerate(more, row + 1, all);
        }
    }
}
