package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.protocol.Range;

/** The power of a slow band in the last few seconds, alone and as a share of all power. */
public final class SlowPower {
    private final DetrendedWindow window;
    private final int firstBin;
    private final int lastBin;
    private double bandUv2;
    private double totalUv2;

    public SlowPower(Range bandHz, double windowS) {
        window = new DetrendedWindow(windowS);
        double binHz = RATE_HZ / window.length();
        firstBin = (int) Math.ceil(bandHz.low() / binHz - 1e-9);
        lastBin = Math.max(firstBin, (int) Math.floor(bandHz.high() / binHz + 1e-9));
    }

    public void push(double uv) {
        window.push(uv);
    }

    public void restart() {
        window.clear();
    }

    public boolean isFull() {
        return window.isFull();
    }

    /** Measures the window as it is now; false when it is not yet full. */
    public boolean measure() {
        if (!window.isFull()) {
            return false;
        }
        double[] values = window.values();
        totalUv2 = 0;
        for (double value : values) {
            totalUv2 += value * value / values.length;
        }
        bandUv2 = 0;
        // Goertzel's recurrence: a handful of bins cost less than a transform, and nothing is allocated.
        for (int bin = firstBin; bin <= lastBin; bin++) {
            double twiceCosine = 2 * Math.cos(2 * Math.PI * bin / values.length);
            double last = 0;
            double beforeLast = 0;
            for (double value : values) {
                double next = value + twiceCosine * last - beforeLast;
                beforeLast = last;
                last = next;
            }
            double squared = last * last + beforeLast * beforeLast - twiceCosine * last * beforeLast;
            bandUv2 += 2 * squared / values.length / values.length;
        }
        return true;
    }

    public double bandUv2() {
        return bandUv2;
    }

    public double share() {
        return totalUv2 > 0 ? bandUv2 / totalUv2 : 0;
    }
}
