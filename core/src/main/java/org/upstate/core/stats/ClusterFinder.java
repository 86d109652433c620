package org.upstate.core.stats;

import java.util.stream.IntStream;

/** Joins the touching points that pass a threshold. It reuses its arrays, so each thread needs its own. */
final class ClusterFinder {
    /** Hears of a cluster, whose points are the first so many of an array that is about to be reused. */
    interface Listener {
        void found(int[] points, int count, double mass);
    }

    private final int[][] channelSteps;
    private final int plane;
    private final int columns;
    private final int[] points;
    private final double threshold;
    private final double df;
    private final Tail tail;
    private int count;
    private double mass;

    /** It works on each point's correlation with the design, which rises with t and is cheaper to permute. */
    ClusterFinder(Lattice lattice, double thresholdT, int df, Tail tail) {
        columns = lattice.columns();
        plane = lattice.rows() * columns;
        channelSteps = IntStream.range(0, lattice.neighbours().size())
                .mapToObj(channel -> lattice.neighbours().get(channel).stream()
                        .mapToInt(other -> (other - channel) * plane)
                        .toArray())
                .toArray(int[][]::new);
        points = new int[lattice.size()];
        threshold = thresholdT / Math.sqrt(thresholdT * thresholdT + df);
        this.df = df;
        this.tail = tail;
    }

    double t(double r) {
        // Rounding can take the correlation of identical values past 1.
        return r * Math.sqrt(df / Math.max(1e-6, 1 - r * r));
    }

    /** Zeroes the correlations of the points that it takes. */
    void find(float[] r, Listener listener) {
        float above = tail == Tail.LESS ? 2 : (float) threshold;
        float below = tail == Tail.GREATER ? -2 : (float) -threshold;
        for (int seed = 0; seed < r.length; seed++) {
            if (r[seed] > above || r[seed] < below) {
                grow(r, seed, Math.signum(r[seed]), listener);
            }
        }
    }

    private void grow(float[] r, int seed, float sign, Listener listener) {
        count = 0;
        mass = 0;
        take(r, seed, sign);
        for (int next = 0; next < count; next++) {
            int point = points[next];
            int channel = point / plane;
            int within = point - channel * plane;
            int column = within % columns;
            if (column > 0) {
                take(r, point - 1, sign);
            }
            if (column < columns - 1) {
                take(r, point + 1, sign);
            }
            if (within >= columns) {
                take(r, point - columns, sign);
            }
            if (within < plane - columns) {
                take(r, point + columns, sign);
            }
            for (int step : channelSteps[channel]) {
                take(r, point + step, sign);
            }
        }
        listener.found(points, count, mass);
    }

    private void take(float[] r, int point, float sign) {
        if (sign * r[point] > (float) threshold) {
            mass += t(r[point]);
            r[point] = 0;
            points[count++] = point;
        }
    }
}
