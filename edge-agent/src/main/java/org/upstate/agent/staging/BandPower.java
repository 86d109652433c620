package org.upstate.agent.staging;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.signal.Iir;

/** The power of one band of a 100 Hz signal, averaged exponentially. */
final class BandPower {
    private final Iir filter;
    private final double share;
    private boolean started;
    private double uv2;

    BandPower(double lowHz, double highHz, double memoryS) {
        filter = Iir.bandPass(3, lowHz, highHz, RATE_HZ);
        share = 1 / (memoryS * RATE_HZ);
    }

    void push(double uv) {
        if (!started) {
            filter.settle(uv);
            started = true;
        }
        double band = filter.step(uv);
        uv2 += share * (band * band - uv2);
    }

    void restart() {
        started = false;
    }

    double uv2() {
        return uv2;
    }
}
