package org.upstate.agent.live;

import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.upstate.agent.source.Source;
import org.upstate.core.signal.SampleBlock;

/** Reads the source, and hands on each block when its last sample is due, as an amplifier would. */
final class Acquisition {
    private static final long LONGEST_PARK_NANOS = 50_000_000;

    private final Source source;
    private final SampleBlock block;
    private final double nanosPerSample;
    private final long mostSamples;
    private volatile boolean stopping;
    private volatile long samples;

    Acquisition(Source source, SampleBlock block, double speed, double durationS) {
        this.source = source;
        this.block = block;
        nanosPerSample = 1e9 / source.info().rateHz() / speed;
        mostSamples = Math.round(durationS * source.info().rateHz());
    }

    /** Returns when the source ends, fails or is stopped, or the time is up. */
    void run(ObjLongConsumer<SampleBlock> consumer, Consumer<String> onFault) {
        long startNanos = System.nanoTime();
        try {
            while (!stopping && source.read(block) && block.firstSample() < mostSamples) {
                block.holds(block.firstSample(), (int) Math.min(block.frames(), mostSamples - block.firstSample()));
                long end = block.firstSample() + block.frames();
                if (!waitUntil(startNanos + Math.round((end - 1) * nanosPerSample))) {
                    return;
                }
                consumer.accept(block, System.nanoTime());
                samples = end;
            }
        } catch (IOException | RuntimeException | Error error) {
            onFault.accept("the source failed: " + error);
        }
    }

    void stop() {
        stopping = true;
    }

    boolean isStopping() {
        return stopping;
    }

    double durationS() {
        return samples / source.info().rateHz();
    }

    private boolean waitUntil(long dueNanos) {
        for (long left = dueNanos - System.nanoTime(); left > 0 && !stopping; left = dueNanos - System.nanoTime()) {
            LockSupport.parkNanos(Math.min(left, LONGEST_PARK_NANOS));
        }
        return !stopping;
    }
}
