package org.upstate.core.analysis;

import java.util.Arrays;
import java.util.List;
import org.upstate.core.analysis.Values.Run;

/**
 * Our spindle detector. It measures sigma against its own median in this channel, so gain plays no part, and asks of a
 * burst what a scorer asks: that it stand out from what is around it, and from this sleeper's lesser bursts.
 */
final class SigmaBursts {
    static final String DESCRIPTION =
            "11.5–15.5 Hz RMS over its median in clean N2 and N3, turned down when 5–9 and 18–30 Hz rise as"
                    + " well and among large slow waves; 0.5–3 s above 0.7 of a threshold that it passes at some point. The threshold"
                    + " is 1.52 times the root of that measure's 98th percentile, and at least 2.25";

    private static final double SMOOTHING_S = 0.36;
    private static final int SURROUNDING_S = 7;
    private static final double SLOW_WAVES_EXPONENT = 0.15;
    private static final double THRESHOLD_FACTOR = 1.52;
    /** Noise alone passes this about once an hour. */
    private static final double LEAST_THRESHOLD = 2.25;

    private static final double EDGE_SHARE = 0.7;

    private SigmaBursts() {}

    static List<Run> find(Trace trace) {
        Night night = trace.night;
        float[] measure = measure(trace);
        double[] sorted = Values.sample(measure, trace.nrem, night.sample(0.25));
        Arrays.sort(sorted);
        double high = sorted.length == 0 ? 0 : sorted[(int) (0.98 * sorted.length)];
        double threshold = Math.max(LEAST_THRESHOLD, THRESHOLD_FACTOR * Math.sqrt(high));
        return Values.runs(Values.where(trace.nrem, i -> measure[i] > EDGE_SHARE * threshold)).stream()
                .filter(run -> run.length() >= 0.5 * night.rateHz && run.length() <= 3 * night.rateHz)
                .filter(run -> measure[Values.indexOfGreatest(measure, run.from(), run.to(), 1)] > threshold)
                .toList();
    }

    private static float[] measure(Trace trace) {
        float[] sides = trace.band(5, 9, 1.5);
        float[] above = trace.band(18, 30, 1.5);
        for (int i = 0; i < sides.length; i++) {
            sides[i] += above[i];
        }
        float[] beside = overMedian(trace, sides);
        float[] measure = overMedian(trace, trace.band(11.5, 15.5, 1.5));
        double[] slowWaves = slowWaveFactors(trace);
        for (int i = 0; i < measure.length; i++) {
            // K-complexes, alpha and muscle leak into sigma, but raise the bands beside it further.
            measure[i] /= (float) (Math.sqrt(Math.max(1, beside[i])) * slowWaves[(int) (i / trace.night.rateHz)]);
        }
        return measure;
    }

    /** The band's RMS under a triangular window. */
    private static float[] overMedian(Trace trace, float[] band) {
        int width = trace.night.sample(SMOOTHING_S) | 1;
        float[] rms = Values.movingRms(Values.movingRms(band, width), width);
        float usual = (float) Values.median(Values.sample(rms, trace.nrem, trace.night.sample(0.5)));
        for (int i = 0; i < rms.length; i++) {
            rms[i] /= usual;
        }
        return rms;
    }

    /** For each second. The window is long, so that a spindle pays little for the one wave that it rides on. */
    private static double[] slowWaveFactors(Trace trace) {
        double[] powers = trace.powers(trace.band(1, 4, 0.8), 1);
        Arrays.setAll(
                powers, second -> trace.night.covers(trace.nrem, second, second + 1.0) ? powers[second] : Double.NaN);
        double[] around = new double[powers.length];
        Arrays.setAll(
                around,
                second -> Values.mean(Arrays.copyOfRange(
                        powers,
                        Math.max(0, second - SURROUNDING_S),
                        Math.min(powers.length, second + SURROUNDING_S + 1))));
        double usual = Values.median(around);
        return Arrays.stream(around)
                .map(power -> power > 0 ? Math.pow(power / usual, SLOW_WAVES_EXPONENT / 2) : 1)
                .toArray();
    }
}
