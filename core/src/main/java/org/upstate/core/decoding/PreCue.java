package org.upstate.core.decoding;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.upstate.core.signal.Fir;
import org.upstate.core.signal.Iir;
import org.upstate.core.stats.Samples;

/**
 * The slow oscillation and the spindles around a cue. The wave before it is the last whole one, a positive half and
 * then a negative half. Filters are zero-phase, so none of this could be had live.
 */
final class PreCue {
    static final String SIN_PHASE = "sinPhase";
    static final String SPINDLE_BEFORE = "spindleBefore";
    /** As the Cardiff thesis names them. */
    static final List<String> FEATURES = List.of(
            "cosPhase",
            SIN_PHASE,
            "vSOTrough",
            "vSOPeak",
            "vSOPeakTrough",
            "tSONegWave",
            "tSOPosWave",
            "tSORising",
            "tSOPeakTrough",
            "tStimSOCrossing",
            "tStimSOTrough",
            "tStimEstimPeak",
            "rmsSONegWave",
            "rmsSOPosWave",
            "rmsSOWave",
            "numSOTroughs",
            "numSOPeaks",
            "risingSOSlope",
            "SOwaveRatio",
            "SOhalfWaveRatio",
            "FSonStim",
            "SSonStim",
            "existFSonSO",
            "existSSonSO");

    private static final double SEARCH_S = 4;
    private static final double SPINDLE_OVER_MEDIAN = 1.75;

    private final double rateHz;
    private final float[] slow;
    private final float[] quadrature;
    private final boolean[] fastSpindle;
    private final boolean[] slowSpindle;

    PreCue(float[] uv, int[] onsets, double rateHz) {
        this.rateHz = rateHz;
        Fir band = Fir.of(Iir.bandPass(2, 0.5, 2, rateHz), samples(5));
        slow = band.apply(uv);
        quadrature = band.quadrature().apply(uv);
        fastSpindle = spindles(Fir.bandPass(12, 16, 1, 1, rateHz).apply(uv), onsets);
        slowSpindle = spindles(Fir.bandPass(9, 12, 1, 1, rateHz).apply(uv), onsets);
    }

    /** 1 if part of a spindle lies in the 1.5 s before, else 0. */
    double spindleBefore(int cue) {
        int from = cue - samples(1.5);
        return from < 0 || cue >= slow.length
                ? Double.NaN
                : Math.max(any(fastSpindle, from, cue), any(slowSpindle, from, cue));
    }

    /** In the order of {@link #FEATURES}; all NaN near a gap or an end, or with no whole wave. */
    double[] features(int cue) {
        int limit = cue - samples(SEARCH_S);
        int end = cue + samples(SEARCH_S / 2);
        double[] missing = Series.of(FEATURES.size(), i -> Double.NaN);
        if (limit < 1
                || end < 0
                || end >= slow.length
                || IntStream.range(limit, end).anyMatch(i -> Float.isNaN(slow[i]))) {
            return missing;
        }
        int rise = crossing(cue, limit, true);
        int fall = crossing(rise, limit, false);
        int start = crossing(fall, limit, true);
        if (start <= limit) {
            return missing;
        }
        int trough = extreme(fall, rise, -1);
        int peak = extreme(start, fall, 1);
        int nextFall = rise;
        while (nextFall < end && slow[nextFall] >= 0) {
            nextFall++;
        }
        int nextPeak = extreme(rise, nextFall, 1);
        double phase = Math.atan2(quadrature[cue], slow[cue]);
        return new double[] {
            Math.cos(phase),
            Math.sin(phase),
            slow[trough],
            slow[nextPeak],
            slow[peak] - slow[trough],
            (rise - fall) / rateHz,
            (fall - start) / rateHz,
            (rise - trough) / rateHz,
            (trough - peak) / rateHz,
            (cue - rise) / rateHz,
            (cue - trough) / rateHz,
            (nextPeak - cue) / rateHz,
            area(fall, rise),
            area(start, fall),
            area(start, rise),
            turns(fall, rise, -1),
            turns(start, fall, 1),
            -slow[trough] * rateHz / (rise - trough),
            (double) (rise - fall) / (rise - start),
            (double) (rise - trough) / (rise - fall),
            any(fastSpindle, cue, cue + 1),
            any(slowSpindle, cue, cue + 1),
            any(fastSpindle, start, rise),
            any(slowSpindle, start, rise)
        };
    }

    /** The first sample after the last such zero crossing, or the limit. */
    private int crossing(int from, int limit, boolean rising) {
        int at = from;
        while (at > limit && !((slow[at] >= 0) == rising && (slow[at - 1] >= 0) != rising)) {
            at--;
        }
        return at;
    }

    private int extreme(int from, int to, int sign) {
        int best = from;
        for (int at = from; at < to; at++) {
            best = sign * slow[at] > sign * slow[best] ? at : best;
        }
        return best;
    }

    private double area(int from, int to) {
        return IntStream.range(from, to).mapToDouble(at -> Math.abs(slow[at])).sum() / rateHz;
    }

    private double turns(int from, int to, int sign) {
        return (double) IntStream.range(from, to)
                .filter(at -> sign * slow[at] > sign * slow[at - 1] && sign * slow[at] >= sign * slow[at + 1])
                .count();
    }

    private static double any(boolean[] marks, int from, int to) {
        return IntStream.range(from, to).anyMatch(at -> marks[at]) ? 1 : 0;
    }

    /** Where the RMS over 0.4 s stays high for 0.5 to 3 s. The cues give the usual level, since they fall in sleep. */
    private boolean[] spindles(float[] sigma, int[] onsets) {
        int half = samples(0.2);
        double[] energy = new double[sigma.length + 1];
        for (int at = 0; at < sigma.length; at++) {
            energy[at + 1] = energy[at] + (Float.isNaN(sigma[at]) ? 0 : sigma[at] * sigma[at]);
        }
        float[] level = Series.floats(
                sigma.length, at -> energy[Math.min(sigma.length, at + half)] - energy[Math.max(0, at - half)]);
        double[] usual = Arrays.stream(onsets)
                .filter(at -> at >= 0 && at < level.length)
                .mapToDouble(at -> level[at])
                .toArray();
        double threshold = SPINDLE_OVER_MEDIAN * SPINDLE_OVER_MEDIAN * Samples.quantile(usual, 0.5);
        boolean[] marks = new boolean[sigma.length];
        int start = 0;
        for (int at = 0; at < level.length; at++) {
            if (level[at] <= threshold) {
                Arrays.fill(marks, start, at, at - start >= samples(0.5) && at - start <= samples(3));
                start = at + 1;
            }
        }
        return marks;
    }

    private int samples(double seconds) {
        return (int) Math.round(seconds * rateHz);
    }
}
