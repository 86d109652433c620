package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Small sums over samples and events. NaN is missing, going in and coming out. */
final class Values {
    /** The samples {@code [from, to)}. */
    record Run(int from, int to) {
        int length() {
            return to - from;
        }
    }

    private Values() {}

    /** From {@code first} to {@code last}, both included. */
    static double[] steps(double first, double last, double step) {
        return IntStream.rangeClosed(0, (int) Math.round((last - first) / step))
                .mapToDouble(i -> Math.round((first + i * step) * 1e9) / 1e9)
                .toArray();
    }

    static double[] missing(int length) {
        double[] values = new double[length];
        Arrays.fill(values, Double.NaN);
        return values;
    }

    static double mean(double[] values) {
        return Arrays.stream(values).filter(Double::isFinite).average().orElse(Double.NaN);
    }

    static <T> double mean(Collection<T> items, ToDoubleFunction<T> value) {
        return mean(items.stream().mapToDouble(value).toArray());
    }

    static <T> double percent(Collection<T> items, Predicate<T> holds) {
        return 100.0 * (double) items.stream().filter(holds).count() / items.size();
    }

    static double sd(double[] values) {
        double mean = mean(values);
        double[] squares = Arrays.stream(values)
                .filter(Double::isFinite)
                .map(value -> (value - mean) * (value - mean))
                .toArray();
        return squares.length < 2
                ? Double.NaN
                : Math.sqrt(Arrays.stream(squares).sum() / (squares.length - 1));
    }

    static double median(double[] values) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    /** Every so-manyth value, where the mask is set. */
    static double[] sample(float[] values, BitSet mask, int every) {
        return IntStream.range(0, values.length / every)
                .filter(i -> mask.get(i * every))
                .mapToDouble(i -> values[i * every])
                .toArray();
    }

    static double rms(float[] values, BitSet mask) {
        double sum = 0;
        for (Run run : runs(mask)) {
            for (int i = run.from(); i < run.to(); i++) {
                sum += values[i] * values[i];
            }
        }
        return Math.sqrt(sum / mask.cardinality());
    }

    /** The mean square of the part of {@code [from, to)} that exists. */
    static double power(float[] values, int from, int to) {
        double sum = 0;
        int end = Math.min(to, values.length);
        for (int i = Math.max(0, from); i < end; i++) {
            sum += values[i] * values[i];
        }
        return end > Math.max(0, from) ? sum / (end - Math.max(0, from)) : Double.NaN;
    }

    /** The mean product of two signals in a window centred on each sample. Missing samples add nothing. */
    static float[] movingProduct(float[] a, float[] b, int width) {
        float[] means = new float[a.length];
        double sum = 0;
        for (int i = 0; i < a.length + width / 2; i++) {
            float entering = i < a.length ? a[i] * b[i] : 0;
            float leaving = i >= width ? a[i - width] * b[i - width] : 0;
            sum += (Float.isNaN(entering) ? 0.0 : entering) - (Float.isNaN(leaving) ? 0.0 : leaving);
            if (i >= width / 2) {
                means[i - width / 2] = (float) (sum / width);
            }
        }
        return means;
    }

    static float[] movingRms(float[] values, int width) {
        float[] rms = movingProduct(values, values, width);
        for (int i = 0; i < rms.length; i++) {
            rms[i] = (float) Math.sqrt(Math.max(0, rms[i]));
        }
        return rms;
    }

    /** Between two samples, by a straight line. */
    static double at(float[] values, double position) {
        int before = (int) Math.floor(position);
        return before < 0 || before + 1 >= values.length
                ? Double.NaN
                : values[before] + (values[before + 1] - values[before]) * (position - before);
    }

    static int indexOfGreatest(float[] values, int from, int to, int sign) {
        int best = from;
        for (int i = from; i < to; i++) {
            best = sign * values[i] > sign * values[best] ? i : best;
        }
        return best;
    }

    static List<Run> runs(BitSet mask) {
        List<Run> runs = new ArrayList<>();
        int from = mask.nextSetBit(0);
        while (from >= 0) {
            int to = mask.nextClearBit(from);
            runs.add(new Run(from, to));
            from = mask.nextSetBit(to);
        }
        return runs;
    }

    /** The part of a mask in which something holds. */
    static BitSet where(BitSet mask, IntPredicate holds) {
        BitSet found = new BitSet(mask.length());
        for (Run run : runs(mask)) {
            for (int i = run.from(); i < run.to(); i++) {
                if (holds.test(i)) {
                    found.set(i);
                }
            }
        }
        return found;
    }

    static BitSet both(BitSet one, BitSet other) {
        BitSet both = (BitSet) one.clone();
        both.and(other);
        return both;
    }

    /** The place of the last item that starts at or before this time, or -1. Items come in order. */
    static <T> int latest(List<T> items, ToDoubleFunction<T> onsetS, double timeS) {
        int low = 0;
        int high = items.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (onsetS.applyAsDouble(items.get(middle)) <= timeS) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low - 1;
    }

    /** How many items start after {@code fromS}, up to {@code untilS}. */
    static <T> int count(List<T> items, ToDoubleFunction<T> onsetS, double fromS, double untilS) {
        return latest(items, onsetS, untilS) - latest(items, onsetS, fromS);
    }
}
