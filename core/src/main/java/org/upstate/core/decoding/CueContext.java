package org.upstate.core.decoding;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.upstate.core.predictor.CausalFeatures;
import org.upstate.core.signal.Electrode;
import org.upstate.core.signal.Fir;

/** What surrounded each cue of a night, measured on the continuous signal. NaN is missing. */
final class CueContext {
    /** A band whose power splits the trials. */
    record Band(String name, double lowHz, double highHz) {}

    /** Theta, and its controls. */
    static final List<Band> BANDS = List.of(
            new Band("theta", 4, 8), new Band("delta", 0.5, 3), new Band("sigma", 9, 16), new Band("broad", 0.5, 30));

    /** Joined to {@code _before} or {@code _after}, these name the summed sigma power of a side's channels. */
    static final String LEFT = "left";

    static final String RIGHT = "right";

    private final int[] onsets;
    private final double rateHz;
    private final int first;
    private final int times;
    private final Map<String, double[]> values = new HashMap<>();

    /** Onsets are samples, and a trial has so many times from its first. */
    CueContext(int[] onsets, double rateHz, int first, int times) {
        this.onsets = onsets;
        this.rateHz = rateHz;
        this.first = first;
        this.times = times;
    }

    void addDecoded(String label, float[] uv) {
        for (Band band : BANDS) {
            addPower(band.name, Fir.bandPass(band.lowHz, band.highHz, rateHz).apply(uv), first, first + times);
        }
        Electrode place = Electrode.of(label);
        if (place != null && Math.abs(place.right()) > 0.01) {
            String side = place.right() < 0 ? LEFT : RIGHT;
            float[] sigma = Fir.bandPass(11, 16, rateHz).apply(uv);
            addPower(side + "_before", sigma, (int) Math.round(-0.2 * rateHz), 0);
            addPower(side + "_after", sigma, 0, (int) Math.round(0.5 * rateHz));
        }
    }

    void addFrontal(float[] uv) {
        PreCue wave = new PreCue(uv, onsets, rateHz);
        List<double[]> features = Arrays.stream(onsets).mapToObj(wave::features).toList();
        for (int i = 0; i < PreCue.FEATURES.size(); i++) {
            values.put(PreCue.FEATURES.get(i), Series.column(features, i));
        }
        values.put(PreCue.SPINDLE_BEFORE, Series.of(onsets.length, i -> wave.spindleBefore(onsets[i])));
    }

    /** By cue and feature. */
    void addCausal(double[][] features) {
        for (int i = 0; i < CausalFeatures.NAMES.size(); i++) {
            values.put(CausalFeatures.NAMES.get(i), Series.column(List.of(features), i));
        }
    }

    Map<String, double[]> values() {
        return values;
    }

    private void addPower(String name, float[] uv, int from, int to) {
        double[] sums = values.computeIfAbsent(name, key -> new double[onsets.length]);
        for (int cue = 0; cue < onsets.length; cue++) {
            for (long at = (long) onsets[cue] + from; at < (long) onsets[cue] + to; at++) {
                sums[cue] += at < 0 || at >= uv.length ? Double.NaN : uv[(int) at] * uv[(int) at] / (to - from);
            }
        }
    }
}
