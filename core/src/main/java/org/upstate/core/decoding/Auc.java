package org.upstate.core.decoding;

import java.util.Arrays;

/**
 * The area under the ROC curve: the chance that a trial of the second class outscores one of the first, with ties as
 * halves. It is exact. Scores are dealt into bins and compared only within a bin, which spares a sort. One thread uses it.
 */
final class Auc {
    private final int[] firsts;
    private final int[] seconds;
    private final int[] bins;
    /** Where each bin's scores of the first class begin among those dealt. */
    private final int[] starts;

    private final float[] dealt;

    Auc(boolean[] second) {
        firsts = Series.where(second.length, trial -> !second[trial]);
        seconds = Series.where(second.length, trial -> second[trial]);
        bins = new int[second.length];
        starts = new int[2 * second.length + 2];
        dealt = new float[firsts.length];
    }

    static double of(float[] scores, boolean[] second) {
        return new Auc(second).of(scores);
    }

    /** 0.5 when a class is absent. */
    double of(float[] scores) {
        if (firsts.length == 0 || seconds.length == 0) {
            return 0.5;
        }
        bin(scores);
        count();
        deal(scores);
        long halves = 0;
        for (int trial : seconds) {
            halves += halvesBeaten(scores[trial], bins[trial]);
        }
        return halves / (2.0 * firsts.length * seconds.length);
    }

    private void bin(float[] scores) {
        float least = scores[0];
        float most = scores[0];
        for (float score : scores) {
            least = score < least ? score : least;
            most = score > most ? score : most;
        }
        double scale = most > least ? (starts.length - 2) / ((double) most - least) : 0;
        for (int trial = 0; trial < scores.length; trial++) {
            bins[trial] = (int) (((double) scores[trial] - least) * scale);
        }
    }

    /** Leaves each bin's end, which dealing moves back to its start. */
    private void count() {
        Arrays.fill(starts, 0);
        for (int trial : firsts) {
            starts[bins[trial]]++;
        }
        int sum = 0;
        for (int bin = 0; bin < starts.length; bin++) {
            sum += starts[bin];
            starts[bin] = sum;
        }
    }

    private void deal(float[] scores) {
        for (int trial : firsts) {
            dealt[--starts[bins[trial]]] = scores[trial];
        }
    }

    private int halvesBeaten(float score, int bin) {
        int halves = 2 * starts[bin];
        for (int other = starts[bin]; other < starts[bin + 1]; other++) {
            halves += (score > dealt[other] ? 1 : 0) + (score >= dealt[other] ? 1 : 0);
        }
        return halves;
    }
}
