package org.upstate.agent.output;

import java.util.OptionalDouble;

/**
 * The pulse that marks each onset on the sync channel: one cycle of 25 Hz. A sound card passes that, an amplifier's
 * filters keep its shape, and it can be timed to a fraction of a sample.
 */
public final class SyncPulse {
    /** Below this rate, too few samples fall in a pulse. */
    public static final double LOWEST_RATE_HZ = 100;

    static final double DURATION_S = 0.04;

    /** A pulse correlates with its shape by more than this, even clipped; EEG and noise do not. */
    private static final double LEAST_LIKENESS = 0.8;

    private static final double STEP_S = 5e-5;

    private SyncPulse() {}

    static double at(double timeS) {
        return timeS < 0 || timeS >= DURATION_S ? 0 : Math.sin(2 * Math.PI * timeS / DURATION_S);
    }

    /**
     * The onset of the one pulse that starts between two times, of either polarity.
     *
     * @param uv the input that the sync channel is wired to, from time 0; NaN where samples are missing
     */
    public static OptionalDouble find(float[] uv, double rateHz, double fromS, double untilS) {
        double roughS = best(uv, rateHz, fromS, untilS, 0.5 / rateHz, false);
        double onsetS = best(uv, rateHz, roughS - 1 / rateHz, roughS + 1 / rateHz, STEP_S, true);
        return match(uv, rateHz, onsetS, true) >= LEAST_LIKENESS ? OptionalDouble.of(onsetS) : OptionalDouble.empty();
    }

    private static double best(float[] uv, double rateHz, double fromS, double untilS, double stepS, boolean scaled) {
        double bestS = fromS;
        double highest = 0;
        for (double onsetS = fromS; onsetS <= untilS; onsetS += stepS) {
            double match = match(uv, rateHz, onsetS, scaled);
            if (match > highest) {
                highest = match;
                bestS = onsetS;
            }
        }
        return bestS;
    }

    /** The size of a pulse at this onset, or if scaled its correlation, over the pulse and a quiet stretch each side. */
    private static double match(float[] uv, double rateHz, double onsetS, boolean scaled) {
        long first = Math.round((onsetS - 2 * DURATION_S) * rateHz);
        int count = (int) Math.round(5 * DURATION_S * rateHz);
        if (first < 0 || first + count > uv.length) {
            return 0;
        }
        double meanUv = 0;
        for (int i = 0; i < count; i++) {
            meanUv += (double) uv[(int) first + i] / count;
        }
        double product = 0;
        double shapePower = 0;
        double power = 0;
        for (int i = (int) first; i < first + count; i++) {
            double shape = at(i / rateHz - onsetS);
            product += shape * (uv[i] - meanUv);
            shapePower += shape * shape;
            power += (uv[i] - meanUv) * (uv[i] - meanUv);
        }
        return Math.abs(product) / Math.sqrt(shapePower * (scaled ? power : 1));
    }
}
