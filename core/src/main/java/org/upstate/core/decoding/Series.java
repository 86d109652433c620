package org.upstate.core.decoding;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Arithmetic on rows of numbers. */
final class Series {
    private Series() {}

    static double[] of(int count, IntToDoubleFunction value) {
        return IntStream.range(0, count).mapToDouble(value).toArray();
    }

    static int[] where(int count, IntPredicate wanted) {
        return IntStream.range(0, count).filter(wanted).toArray();
    }

    static double[] doubles(float[] values) {
        return of(values.length, i -> values[i]);
    }

    static float[] floats(int count, IntToDoubleFunction value) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) value.applyAsDouble(i);
        }
        return values;
    }

    static boolean[] flags(int count, IntPredicate value) {
        boolean[] flags = new boolean[count];
        for (int i = 0; i < count; i++) {
            flags[i] = value.test(i);
        }
        return flags;
    }

    /** NaN for none. */
    static double mean(double[] values) {
        return Arrays.stream(values).average().orElse(Double.NaN);
    }

    /** Place by place. */
    static double[] mean(List<double[]> rows) {
        return of(rows.get(0).length, i -> mean(column(rows, i)));
    }

    static double[] standardError(List<double[]> rows) {
        return of(rows.get(0).length, i -> Math.sqrt(covariance(column(rows, i), column(rows, i)) / (rows.size() - 1)));
    }

    static double[] column(List<double[]> rows, int place) {
        return rows.stream().mapToDouble(row -> row[place]).toArray();
    }

    /** Divided by the count. */
    static double covariance(double[] x, double[] y) {
        double meanX = mean(x);
        double meanY = mean(y);
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += (x[i] - meanX) * (y[i] - meanY);
        }
        return sum / x.length;
    }

    /** How many of these rising edges lie under the value. */
    static int bin(double[] edges, double value) {
        int bin = 0;
        while (bin < edges.length && edges[bin] < value) {
            bin++;
        }
        return bin;
    }

    /** The place of the largest value; of several, as when AUC stays at 1, the middle one. */
    static int peak(double[] values) {
        double most = Arrays.stream(values).max().orElseThrow();
        int[] places = where(values.length, i -> values[i] == most);
        return places[places.length / 2];
    }

    /** The places of so many of the largest values, in rising order of place. */
    static int[] largest(double[] values, int count) {
        return IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -values[i]))
                .limit(count)
                .mapToInt(i -> i)
                .sorted()
                .toArray();
    }
}
