package org.upstate.core.recording.simulated;

import java.util.function.DoubleUnaryOperator;

/** The near future of one generator in the head. Waveforms are added ahead of time and taken tick by tick. */
final class Track {
    /** The sleeper is computed at this rate and then resampled, so a seed gives the same night at any rate. */
    static final double TICK_HZ = 250;

    private static final int TICKS = 1 << 13;

    private final double[] future = new double[TICKS];
    private long tick;

    /** Adds a waveform, given as a function of the time since its start. */
    void add(double startS, double durationS, DoubleUnaryOperator uv) {
        long end = Math.min(tick + TICKS, (long) ((startS + durationS) * TICK_HZ));
        for (long at = Math.max(tick, (long) Math.ceil(startS * TICK_HZ)); at < end; at++) {
            future[(int) (at % TICKS)] += uv.applyAsDouble(at / TICK_HZ - startS);
        }
    }

    /** Adds a smooth bump, which lasts twice its width at half height. */
    void bump(double centreS, double widthS, double uv) {
        add(centreS - widthS, 2 * widthS, t -> uv * hann(t / (2 * widthS)));
    }

    /** How fast what is planned rises over the next 20 ms. */
    double slopeUvPerS() {
        return (future[(int) ((tick + 5) % TICKS)] - future[(int) (tick % TICKS)]) * TICK_HZ / 5;
    }

    double next() {
        int index = (int) (tick++ % TICKS);
        double value = future[index];
        future[index] = 0;
        return value;
    }

    static double hann(double share) {
        return 0.5 - 0.5 * Math.cos(2 * Math.PI * share);
    }
}
