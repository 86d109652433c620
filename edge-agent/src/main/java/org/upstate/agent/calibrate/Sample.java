package org.upstate.agent.calibrate;

import java.util.Arrays;

/** Values gathered over a night. */
final class Sample {
    private double[] values = new double[256];
    private int size;

    void add(double value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, 2 * size);
        }
        values[size++] = value;
    }

    int size() {
        return size;
    }

    double[] sorted() {
        double[] copy = Arrays.copyOf(values, size);
        Arrays.sort(copy);
        return copy;
    }

    double quantile(double share) {
        return sorted()[(int) Math.round(share * (size - 1))];
    }
}
