package org.upstate.agent.loop;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

/** Counts the source's samples and the loop's 100 Hz ticks. A tick is due at the first sample at or after its time. */
final class SampleClock {
    private final double rateHz;
    private long sample;
    private long tick;

    SampleClock(double rateHz) {
        this.rateHz = rateHz;
    }

    long sample() {
        return sample;
    }

    double sampleS() {
        return sample / rateHz;
    }

    void nextSample() {
        sample++;
    }

    boolean tickIsDue() {
        return tick * rateHz <= sample * RATE_HZ;
    }

    double tickS() {
        return tick / RATE_HZ;
    }

    /** How far the due tick lies before the present sample. */
    double tickSamplesAgo() {
        return Math.min(1, sample - tick * rateHz / RATE_HZ);
    }

    void nextTick() {
        tick++;
    }

    /** The longest that a tick waits for its sample. */
    double longestWaitS() {
        return rateHz % RATE_HZ == 0 ? 0 : 1 / rateHz;
    }

    void skipTo(long later) {
        if (later < sample) {
            throw new IllegalStateException("Sample " + later + " came after sample " + (sample - 1));
        }
        sample = later;
        tick = (long) Math.ceil(sample * RATE_HZ / rateHz);
    }
}
