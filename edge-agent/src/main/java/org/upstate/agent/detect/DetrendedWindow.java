package org.upstate.agent.detect;

import org.upstate.core.signal.CausalResampler;
import org.upstate.core.signal.Ring;

/** The last few seconds of a signal with its 1 s moving mean removed, as Jones et al. prepare their buffer. */
final class DetrendedWindow {
    private static final int HALF_MEAN = (int) CausalResampler.RATE_HZ / 2;

    private final Ring ring;
    private final double[] values;
    private final double[] sums;

    DetrendedWindow(double durationS) {
        ring = Ring.lasting(durationS);
        values = new double[ring.capacity()];
        sums = new double[values.length + 1];
    }

    void push(double uv) {
        ring.push(uv);
    }

    void clear() {
        ring.clear();
    }

    boolean isFull() {
        return ring.isFull();
    }

    int length() {
        return values.length;
    }

    /** Oldest first, in an array that the next call overwrites. */
    double[] values() {
        ring.copyTo(values);
        for (int i = 0; i < values.length; i++) {
            sums[i + 1] = sums[i] + values[i];
        }
        for (int i = 0; i < values.length; i++) {
            int from = Math.max(0, i - HALF_MEAN);
            int to = Math.min(values.length, i + HALF_MEAN + 1);
            values[i] -= (sums[to] - sums[from]) / (to - from);
        }
        return values;
    }
}
