package org.upstate.core.sleep;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.signal.CircularMean;
import org.upstate.core.sleep.NightOutcome.Average;
import org.upstate.core.sleep.NightOutcome.CueGroup;
import org.upstate.core.sleep.NightOutcome.Phase;

/** Gathers the phases of one group of cues, and the signal around them. */
final class CueTally {
    static final double START_S = -2;
    static final double STEP_S = 0.01;
    static final int POINTS = 501;

    private final int group;
    private final List<Double> phasesDeg = new ArrayList<>();
    private final double[] sum = new double[POINTS];
    private final double[] sumOfSquares = new double[POINTS];
    private int cues;

    CueTally(int group) {
        this.group = group;
    }

    int group() {
        return group;
    }

    void count() {
        cues++;
    }

    void measure(double phaseDeg, double[] epochUv) {
        phasesDeg.add(phaseDeg);
        for (int i = 0; i < POINTS; i++) {
            sum[i] += epochUv[i];
            sumOfSquares[i] += epochUv[i] * epochUv[i];
        }
    }

    CueGroup summary(@Nullable String condition, @Nullable Double targetDeg) {
        return phasesDeg.isEmpty()
                ? new CueGroup(condition, targetDeg, cues, null, null)
                : new CueGroup(condition, targetDeg, cues, phase(phasesDeg, targetDeg), average());
    }

    static Phase phase(List<Double> phasesDeg, @Nullable Double targetDeg) {
        int measured = phasesDeg.size();
        CircularMean mean = CircularMean.of(
                phasesDeg.stream().mapToDouble(Double::doubleValue).toArray());
        double meanDeg = (mean.directionDeg() + 360) % 360;
        if (targetDeg == null) {
            return new Phase(measured, meanDeg, mean.length(), mean.sdDeg(), null, null);
        }
        double near = (double) phasesDeg.stream()
                .filter(phaseDeg -> Math.abs(CircularMean.wrapDeg(phaseDeg - targetDeg)) <= 45)
                .count();
        double biasDeg = CircularMean.wrapDeg(meanDeg - targetDeg);
        return new Phase(measured, meanDeg, mean.length(), mean.sdDeg(), biasDeg, near / measured);
    }

    private Average average() {
        int n = phasesDeg.size();
        List<Double> meanUv = new ArrayList<>();
        List<Double> errorUv = new ArrayList<>();
        for (int i = 0; i < POINTS; i++) {
            double mean = sum[i] / n;
            double variance = n < 2 ? 0 : Math.max(0, sumOfSquares[i] - n * mean * mean) / (n - 1);
            meanUv.add(Math.round(mean * 100) / 100.0);
            errorUv.add(Math.round(Math.sqrt(variance / n) * 100) / 100.0);
        }
        return new Average(START_S, STEP_S, meanUv, errorUv);
    }
}
