package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.List;
import org.upstate.core.analysis.AnalysisOptions.Method;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.Fir;

/** Finds slow waves in clean N2 and N3. Every method cuts a filtered signal at its zero crossings, and judges each wave. */
final class SlowWaves {
    /** Exclusive. */
    private record Limits(double low, double high) {
        static final Limits ANY = new Limits(0, Double.POSITIVE_INFINITY);

        static Limits over(double low) {
            return new Limits(low, Double.POSITIVE_INFINITY);
        }

        boolean hold(double value) {
            return value > low && value < high;
        }
    }

    /** @param byLocalPeaks YASA's way: one local trough in range, paired with the first local peak in range */
    private record Rule(
            Limits negativeS,
            Limits positiveS,
            Limits wholeS,
            Limits troughUv,
            Limits peakUv,
            Limits swingUv,
            boolean byLocalPeaks) {}

    private SlowWaves() {}

    static String describe(Method method) {
        return switch (method) {
            case UPSTATE ->
                "0.3–3 Hz; waves of 0.5–2 s whose negative half lasts over 0.25 s, with a trough below −40 µV and 75–500 µV from peak to peak";
            case YASA ->
                "YASA: 0.3–1.5 Hz; negative half 0.3–1.5 s and 40–200 µV, positive half 0.1–1 s and 10–150 µV, 75–350 µV from peak to peak";
            case NICOLAS ->
                "Nicolas et al.: 0.3–2 Hz; negative half 0.3–1.5 s and 40–300 µV, positive half 0.1–1 s and 10–200 µV, 75–500 µV from peak to peak";
            case ANTONY ->
                "Antony et al.: 0.1–3.5 Hz; waves of 0.75–2 s with a trough below −40 µV and over 75 µV from peak to peak";
        };
    }

    static List<SlowWave> find(Trace trace, Method method) {
        Limits negativeS = new Limits(0.3, 1.5);
        Limits positiveS = new Limits(0.1, 1);
        Limits any = Limits.ANY;
        double rateHz = trace.night.rateHz;
        return switch (method) {
            case UPSTATE ->
                find(
                        trace,
                        trace.band(0.3, 3, 1),
                        new Rule(
                                Limits.over(0.25),
                                any,
                                new Limits(0.5, 2),
                                Limits.over(40),
                                any,
                                new Limits(75, 500),
                                false));
            case YASA ->
                find(
                        trace,
                        trace.band(0.3, 1.5, 0.2),
                        new Rule(
                                negativeS,
                                positiveS,
                                any,
                                new Limits(40, 200),
                                new Limits(10, 150),
                                new Limits(75, 350),
                                true));
            case NICOLAS ->
                find(
                        trace,
                        trace.band(0.3, 2, 0.2),
                        new Rule(
                                negativeS,
                                positiveS,
                                any,
                                new Limits(40, 300),
                                new Limits(10, 200),
                                new Limits(75, 500),
                                true));
            case ANTONY ->
                find(
                        trace,
                        Fir.bandPass(0.1, 3.5, rateHz).apply(trace.uv),
                        new Rule(any, any, new Limits(0.75, 2), Limits.over(40), any, Limits.over(75), false));
        };
    }

    private static List<SlowWave> find(Trace trace, float[] uv, Rule rule) {
        List<SlowWave> waves = new ArrayList<>();
        int start = -1;
        int middle = -1;
        // A crossing is the last sample before the sign changes.
        for (int i = 0; i + 1 < uv.length; i++) {
            if (uv[i] <= 0 && uv[i + 1] > 0) {
                middle = i;
            } else if (uv[i] > 0 && uv[i + 1] <= 0) {
                if (start >= 0 && middle > start) {
                    judge(trace, uv, rule, start, middle, i, waves);
                }
                start = i;
            }
        }
        return waves;
    }

    private static void judge(
            Trace trace, float[] uv, Rule rule, int start, int middle, int end, List<SlowWave> waves) {
        double rateHz = trace.night.rateHz;
        if (!rule.negativeS.hold((middle - start) / rateHz)
                || !rule.positiveS.hold((end - middle) / rateHz)
                || !rule.wholeS.hold((end - start) / rateHz)) {
            return;
        }
        int peak = rule.byLocalPeaks
                ? nextPeak(uv, middle + 1, end, 1, rule.peakUv)
                : Values.indexOfGreatest(uv, middle + 1, end + 1, 1);
        if (peak < 0) {
            return;
        }
        int trough = rule.byLocalPeaks
                ? onlyTrough(uv, start + 1, middle, uv[peak], rule)
                : Values.indexOfGreatest(uv, start + 1, middle + 1, -1);
        if (trough < 0 || !rule.troughUv.hold(-uv[trough]) || !rule.swingUv.hold(uv[peak] - uv[trough])) {
            return;
        }
        Stage stage = trace.night.hypnogram.stageAt(trough / rateHz);
        if (stage != null
                && trace.nrem.get(trough)
                && trace.nrem.get(peak)
                && trace.isClean(start / rateHz, end / rateHz)) {
            double slope = -uv[trough] * rateHz / Math.max(1, middle - trough);
            waves.add(new SlowWave(
                    start / rateHz,
                    (end - start) / rateHz,
                    trace.label,
                    stage,
                    trough / rateHz,
                    uv[trough],
                    uv[peak] - uv[trough],
                    slope));
        }
    }

    /** A wave with two troughs that both pass is dropped, as YASA drops it. */
    private static int onlyTrough(float[] uv, int from, int last, double peakUv, Rule rule) {
        int found = -1;
        for (int i = nextPeak(uv, from, last, -1, rule.troughUv);
                i >= 0;
                i = nextPeak(uv, i + 1, last, -1, rule.troughUv)) {
            if (rule.swingUv.hold(peakUv - uv[i])) {
                if (found >= 0) {
                    return -1;
                }
                found = i;
            }
        }
        return found;
    }

    private static int nextPeak(float[] uv, int from, int last, int sign, Limits heightUv) {
        for (int i = from; i <= last; i++) {
            if (sign * uv[i] > sign * uv[i - 1] && sign * uv[i] >= sign * uv[i + 1] && heightUv.hold(sign * uv[i])) {
                return i;
            }
        }
        return -1;
    }
}
