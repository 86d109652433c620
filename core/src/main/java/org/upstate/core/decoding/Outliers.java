package org.upstate.core.decoding;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.upstate.core.signal.Electrode;
import org.upstate.core.signal.SphericalSpline;
import org.upstate.core.stats.Samples;

/** Finds, channel by channel, the trials whose variance, maximum or minimum lies outside Tukey's fences. */
final class Outliers {
    private static final double FENCE = 1.5;
    private static final double MOST_BAD_SHARE = 0.25;
    private static final int FEWEST_FOR_A_SPLINE = 6;

    private final List<Optional<Electrode>> places;
    private final List<float[][]> epochs;
    private final int[] trials;
    private final boolean[][] bad;
    private int mended;

    /** Epochs are by channel, trial and time. Only the trials named count. */
    Outliers(List<String> labels, List<float[][]> epochs, int[] trials) {
        places = labels.stream()
                .map(label -> Optional.ofNullable(Electrode.of(label)))
                .toList();
        this.epochs = epochs;
        this.trials = trials;
        bad = new boolean[trials.length][places.size()];
        for (int channel = 0; channel < places.size(); channel++) {
            float[][] ofChannel = epochs.get(channel);
            List<double[]> figures =
                    Arrays.stream(trials).mapToObj(i -> figures(ofChannel[i])).toList();
            for (int figure = 0; figure < 3; figure++) {
                double[] values = Series.column(figures, figure);
                double lower = Samples.quantile(values, 0.25);
                double upper = Samples.quantile(values, 0.75);
                double room = FENCE * (upper - lower);
                for (int i = 0; i < values.length; i++) {
                    bad[i][channel] |= values[i] < lower - room || values[i] > upper + room;
                }
            }
        }
    }

    /** Interpolates in place, and gives the trials that remain: not those too bad, or that cannot be mended. */
    int[] mend() {
        IntStream.Builder kept = IntStream.builder();
        for (int i = 0; i < trials.length; i++) {
            boolean[] ofTrial = bad[i];
            int[] spoilt = Series.where(places.size(), channel -> ofTrial[channel]);
            int[] known = Series.where(places.size(), channel -> !ofTrial[channel] && isPlaced(channel));
            if (spoilt.length == 0) {
                kept.add(trials[i]);
            } else if (spoilt.length <= MOST_BAD_SHARE * places.size()
                    && known.length >= FEWEST_FOR_A_SPLINE
                    && Arrays.stream(spoilt).allMatch(this::isPlaced)) {
                interpolate(trials[i], spoilt, known);
                mended++;
                kept.add(trials[i]);
            }
        }
        return kept.build().toArray();
    }

    int mended() {
        return mended;
    }

    private void interpolate(int trial, int[] spoilt, int[] known) {
        SphericalSpline spline =
                new SphericalSpline(Arrays.stream(known).mapToObj(this::place).toList());
        for (int channel : spoilt) {
            double[] weights = spline.weightsAt(place(channel));
            float[] uv = epochs.get(channel)[trial];
            Arrays.fill(uv, 0);
            for (int i = 0; i < known.length; i++) {
                float[] other = epochs.get(known[i])[trial];
                for (int time = 0; time < uv.length; time++) {
                    uv[time] += (float) (weights[i] * other[time]);
                }
            }
        }
    }

    private boolean isPlaced(int channel) {
        return places.get(channel).isPresent();
    }

    private Electrode place(int channel) {
        return places.get(channel).orElseThrow();
    }

    private static double[] figures(float[] uv) {
        double[] values = Series.doubles(uv);
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        return new double[] {Series.covariance(values, values), range.getMax(), range.getMin()};
    }
}
