package org.upstate.core.decoding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.upstate.core.stats.Samples;

/** Every choice of times and trials. None is given the classes of the trials that it will be judged on. */
final class Selection {
    private static final double SHARE_OF_PEAK = 0.8;
    private static final double MOST_INFORMATIVE_SHARE = 0.1;
    private static final int BINS = 4;

    /** Places from one up to, but without, another. */
    record Span(int from, int to) {
        int length() {
            return to - from;
        }

        double mean(double[] values) {
            return Series.mean(Arrays.copyOfRange(values, from, to));
        }
    }

    private Selection() {}

    /** The times around the peak of the wake AUC that keep most of its height over chance. */
    static Span timeOfInterest(double[] wakeAuc) {
        int peak = Series.peak(wakeAuc);
        double least = 0.5 + SHARE_OF_PEAK * (wakeAuc[peak] - 0.5);
        int from = peak;
        int to = peak + 1;
        while (from > 0 && wakeAuc[from - 1] >= least) {
            from--;
        }
        while (to < wakeAuc.length && wakeAuc[to] >= least) {
            to++;
        }
        return new Span(from, to);
    }

    /** The shortest span that holds the tenth of these times at which waking EEG says most about the class. */
    static Span mostInformative(Trials wake, Span within) {
        double[] information = Series.of(
                within.length(),
                i -> Arrays.stream(wake.uv[within.from + i])
                        .mapToDouble(uv -> mutualInformation(uv, wake.second))
                        .sum());
        int[] best = Series.largest(information, (int) Math.ceil(MOST_INFORMATIVE_SHARE * within.length()));
        return new Span(within.from + best[0], within.from + best[best.length - 1] + 1);
    }

    /** In bits, between a value's quartile and its class. */
    static double mutualInformation(float[] values, boolean[] second) {
        double[] all = Series.doubles(values);
        double[] edges = Series.of(BINS - 1, i -> Samples.quantile(all, (i + 1.0) / BINS));
        double[][] joint = new double[2][BINS];
        for (int trial = 0; trial < all.length; trial++) {
            joint[second[trial] ? 1 : 0][Series.bin(edges, all[trial])] += 1.0 / all.length;
        }
        double bits = 0;
        for (double[] ofClass : joint) {
            double share = Arrays.stream(ofClass).sum();
            for (int bin = 0; bin < BINS; bin++) {
                double p = ofClass[bin];
                bits += p == 0 ? 0 : p * Math.log(p / share / (joint[0][bin] + joint[1][bin])) / Math.log(2);
            }
        }
        return bits;
    }

    /** The trials furthest from the boundary. */
    static int[] mostCertain(float[] scores, int count) {
        return Series.largest(Series.of(scores.length, trial -> Math.abs(scores[trial])), count);
    }

    /** The trials that vary most over time, since a flat one holds no response. */
    static int[] liveliest(float[][][] uv, int count) {
        double[] variances = new double[uv[0][0].length];
        for (int channel = 0; channel < uv[0].length; channel++) {
            int at = channel;
            for (int trial = 0; trial < variances.length; trial++) {
                int one = trial;
                double[] course = Series.of(uv.length, time -> uv[time][at][one]);
                variances[trial] += Series.covariance(course, course);
            }
        }
        return Series.largest(variances, count);
    }

    /** The mean of everyone's curve but one participant's. */
    static double[] ofOthers(List<double[]> curves, int leftOut) {
        List<double[]> others = new ArrayList<>(curves);
        others.remove(leftOut);
        return Series.mean(others);
    }

    /** The span of this length with the highest mean, of those that overlap none to avoid; empty if there is none. */
    static Span best(double[] auc, int length, Span avoided) {
        Span best = new Span(0, 0);
        for (int from = 0; from + length <= auc.length; from++) {
            Span span = new Span(from, from + length);
            boolean clear = span.to <= avoided.from || span.from >= avoided.to;
            best = clear && (best.length() == 0 || span.mean(auc) > best.mean(auc)) ? span : best;
        }
        return best;
    }
}
