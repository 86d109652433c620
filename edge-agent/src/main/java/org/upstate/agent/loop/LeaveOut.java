package org.upstate.agent.loop;

import java.util.Arrays;

/** Keeps one channel out of a mean for 5 s after it spans too much or fails. */
final class LeaveOut {
    private static final int SECONDS = 5;
    /** Each channel loses its own offset, or leaving one out would put a step in the mean. */
    private static final double OFFSET_TIME_CONSTANT_S = 10;

    private final double widestUv;
    private final int secondSamples;
    private final double offsetGain;
    private final double[] lowsUv = new double[SECONDS];
    private final double[] highsUv = new double[SECONDS];
    private int second;
    private int samples;
    private double lowUv;
    private double highUv;
    private int faultySamplesLeft;
    private double offsetUv = Double.NaN;

    LeaveOut(double widestUv, double rateHz) {
        this.widestUv = widestUv;
        this.secondSamples = (int) Math.round(rateHz);
        this.offsetGain = 1 / (OFFSET_TIME_CONSTANT_S * rateHz);
    }

    /** The sample without its offset, or NaN while the channel is left out. */
    double take(double uv, boolean faulty) {
        if (Double.isNaN(offsetUv)) {
            offsetUv = lowUv = highUv = uv;
            Arrays.fill(lowsUv, uv);
            Arrays.fill(highsUv, uv);
        }
        if (++samples == secondSamples) {
            startSecond(uv);
        }
        lowsUv[second] = Math.min(lowsUv[second], uv);
        highsUv[second] = Math.max(highsUv[second], uv);
        lowUv = Math.min(lowUv, uv);
        highUv = Math.max(highUv, uv);
        faultySamplesLeft = faulty ? SECONDS * secondSamples : Math.max(0, faultySamplesLeft - 1);
        boolean out = faultySamplesLeft > 0 || highUv - lowUv > widestUv;
        // A channel that is out may come back at another offset, so it follows faster.
        offsetUv += (out ? OFFSET_TIME_CONSTANT_S : 1) * offsetGain * (uv - offsetUv);
        return out ? Double.NaN : uv - offsetUv;
    }

    void restart() {
        offsetUv = Double.NaN;
        faultySamplesLeft = 0;
    }

    private void startSecond(double uv) {
        samples = 0;
        second = (second + 1) % SECONDS;
        lowsUv[second] = highsUv[second] = lowUv = highUv = uv;
        for (int i = 0; i < SECONDS; i++) {
            lowUv = Math.min(lowUv, lowsUv[i]);
            highUv = Math.max(highUv, highsUv[i]);
        }
    }
}
