package org.upstate.agent.detect;

/** Quantiles of the latest positive values, from a histogram whose bins are 2 % wide. */
final class RecentQuantile {
    private static final double LEAST = 1e-3;
    private static final double BINS_PER_E = 50;
    private static final int BINS = 800;

    private final int[] counts = new int[BINS];
    private final short[] recent;
    private int next;
    private int size;

    RecentQuantile(int capacity) {
        recent = new short[capacity];
    }

    void push(double value) {
        if (size == recent.length) {
            counts[recent[next]]--;
        } else {
            size++;
        }
        recent[next] = (short) Math.max(0, Math.min(BINS - 1, Math.log(value / LEAST) * BINS_PER_E));
        counts[recent[next]]++;
        next = (next + 1) % recent.length;
    }

    int size() {
        return size;
    }

    /** The value below which this share lies; NaN when there are none. */
    double at(double share) {
        double left = share * size;
        for (int bin = 0; bin < BINS; bin++) {
            if (counts[bin] > 0 && left <= counts[bin]) {
                return LEAST * Math.exp((bin + left / counts[bin]) / BINS_PER_E);
            }
            left -= counts[bin];
        }
        return Double.NaN;
    }
}
