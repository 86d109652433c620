package org.upstate.core.signal;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

/** Counts the source's samples and the loop's 100 Hz ticks. A tick is due at the first sample at or after its time. */
public final class SampleClock {
    private final double rateHz;
    private long sample;
    private long tick;

    public SampleClock(double rateHz) {
        this.rateHz = rateHz;
    }

    public long sample() {
        return sample;
    }

    public double sampleS() {
        return sample / rateHz;
    }

    public void nextSample() {
        sample++;
    }

    public boolean tickIsDue() {
        return tick * rateHz <= sample * RATE_HZ;
    }

    public double tickS() {
        return tick / RATE_HZ;
    }

    /** How far the due tick lies before the present sample. */
    public double tickSamplesAgo() {
        return Math.min(1, sample - tick * rateHz / RATE_HZ);
    }

    public void nextTick() {
        tick++;
    }

    /** The longest that a tick waits for its sample. */
    public double longestWaitS() {
        return rateHz % RATE_HZ == 0 ? 0 : 1 / rateHz;
    }

    public void skipTo(long later) {
        if (later < sample) {
            throw new IllegalStateException("Sample " + later + " came after sample " + (sample - 1));
        }
        sample = later;
        tick = (long) Math.ceil(sample * RATE_HZ / rateHz);
    }
}
