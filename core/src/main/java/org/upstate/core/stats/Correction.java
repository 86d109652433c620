package org.upstate.core.stats;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Adjusts a family of p values for their number. */
public enum Correction {
    NONE,
    BONFERRONI,
    /** Benjamini and Hochberg's false discovery rate. */
    FDR;

    public double[] adjust(double... p) {
        if (this != FDR) {
            return Arrays.stream(p)
                    .map(value -> this == NONE ? value : Math.min(1, value * p.length))
                    .toArray();
        }
        List<Integer> order = IntStream.range(0, p.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> p[i]))
                .toList();
        double[] adjusted = new double[p.length];
        double least = 1;
        for (int rank = p.length; rank >= 1; rank--) {
            int i = order.get(rank - 1);
            least = Math.min(least, p[i] * p.length / rank);
            adjusted[i] = least;
        }
        return adjusted;
    }
}
