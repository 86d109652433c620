package org.upstate.agent.detect;

import org.upstate.core.signal.CausalResampler;
import org.upstate.core.signal.Iir;

/** A filter of a 100 Hz signal that starts from the first sample's offset, and so makes no transient of it. */
public final class OffsetFree {
    private final Iir filter;
    private boolean settled;

    private OffsetFree(Iir filter) {
        this.filter = filter;
    }

    /** The first-order 0.1 Hz high-pass of an AC-coupled amplifier. */
    public static OffsetFree acCoupled() {
        return new OffsetFree(Iir.highPass(1, 0.1, CausalResampler.RATE_HZ));
    }

    static OffsetFree band(int order, double lowHz, double highHz) {
        return new OffsetFree(Iir.bandPass(order, lowHz, highHz, CausalResampler.RATE_HZ));
    }

    public double step(double uv) {
        if (!settled) {
            filter.settle(uv);
            settled = true;
        }
        return filter.step(uv);
    }

    public void restart() {
        settled = false;
    }

    double delayS(double frequencyHz) {
        return filter.groupDelayS(frequencyHz);
    }
}
