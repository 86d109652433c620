package org.upstate.agent.staging;

import java.util.Arrays;

/** The median of the latest values, kept without allocating. */
final class RunningMedian {
    private final double[] arrived;
    private final double[] sorted;
    private int count;
    private int oldest;

    RunningMedian(int length) {
        arrived = new double[length];
        sorted = new double[length];
    }

    void add(double value) {
        if (count == sorted.length) {
            int leaving = Arrays.binarySearch(sorted, arrived[oldest]);
            count--;
            System.arraycopy(sorted, leaving + 1, sorted, leaving, count - leaving);
        }
        arrived[oldest] = value;
        oldest = (oldest + 1) % arrived.length;
        int found = Arrays.binarySearch(sorted, 0, count, value);
        int place = found < 0 ? -found - 1 : found;
        System.arraycopy(sorted, place, sorted, place + 1, count - place);
        sorted[place] = value;
        count++;
    }

    int count() {
        return count;
    }

    double median() {
        return sorted[count / 2];
    }
}
