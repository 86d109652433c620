package org.upstate.agent.live;

import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.upstate.agent.source.Source;
import org.upstate.core.signal.SampleBlock;

/**
 * Reads the source. An amplifier's blocks are handed on as they arrive; those of any other source when their last
 * sample is due, as an amplifier would. Sample 0 is the first that arrives after {@link #run} begins.
 */
final class Acquisition {
    private static final long LONGEST_PARK_NANOS = 50_000_000;
    /** How long after its time is up a night waits for an amplifier that has gone. */
    private static final double OVERTIME_S = 2;

    private final Source source;
    private final SampleBlock block;
    private final SampleBlock unknown;
    private final double nanosPerSample;
    private long mostSamples;
    private Consumer<Source.Mark> onMark = mark -> {};
    private volatile long origin;
    private volatile boolean stopping;
    private volatile long samples;

    Acquisition(Source source, SampleBlock block, double speed, double durationS) {
        this.source = source;
        this.block = block;
        unknown = new SampleBlock(block.channels(), block.capacityFrames());
        Arrays.fill(unknown.uv(), Float.NaN);
        nanosPerSample = 1e9 / source.info().rateHz() / speed;
        mostSamples = Math.round(durationS * source.info().rateHz());
    }

    /** Says who gets the amplifier's own markers. Call it before {@link #run}. */
    void onMark(Consumer<Source.Mark> consumer) {
        onMark = consumer;
    }

    /** Numbers the samples from here, for a night that is continued. Call it before {@link #run}. */
    void startAt(long sample) {
        origin = sample;
        mostSamples = Math.max(0, mostSamples - sample);
    }

    /** Returns when the source ends, fails or is stopped, or the time is up. */
    void run(ObjLongConsumer<SampleBlock> consumer, Consumer<String> onFault) {
        try {
            if (source.pacesItself()) {
                follow(consumer);
            } else {
                pace(consumer);
            }
        } catch (IOException | RuntimeException | Error error) {
            onFault.accept("the source failed: " + error);
        }
    }

    /** The block just handed on, as the loop may see it: with every sample missing if the amplifier doubts them. */
    SampleBlock trusted(SampleBlock handedOn) {
        if (source.doubt() == null) {
            return handedOn;
        }
        unknown.holds(handedOn.firstSample(), handedOn.frames());
        return unknown;
    }

    void stop() {
        stopping = true;
    }

    boolean isStopping() {
        return stopping;
    }

    double durationS() {
        return (origin + samples) / source.info().rateHz();
    }

    private void pace(ObjLongConsumer<SampleBlock> consumer) throws IOException {
        long startNanos = System.nanoTime();
        while (!stopping && source.read(block) && block.firstSample() < mostSamples) {
            long end = trim(block.firstSample());
            if (!waitUntil(startNanos + Math.round((end - 1) * nanosPerSample))) {
                return;
            }
            consumer.accept(block, System.nanoTime());
            samples = end;
        }
    }

    private void follow(ObjLongConsumer<SampleBlock> consumer) throws IOException {
        long startNanos = System.nanoTime();
        long zero = -1;
        while (!stopping && samples < mostSamples && source.read(block)) {
            if (block.frames() == 0) {
                if (System.nanoTime() - startNanos > mostSamples * nanosPerSample + OVERTIME_S * 1e9) {
                    return;
                }
                continue;
            }
            // What piled up since an earlier reader, such as the pre-flight, is not the night's.
            if (zero < 0 && source.arrivalNanos() - startNanos >= 0) {
                zero = block.firstSample();
            }
            if (zero >= 0) {
                if (block.firstSample() - zero >= mostSamples) {
                    return;
                }
                long end = trim(block.firstSample() - zero);
                consumer.accept(block, source.arrivalNanos());
                samples = end;
            }
            for (Source.Mark mark = source.pollMark(); mark != null; mark = source.pollMark()) {
                if (zero >= 0 && mark.sample() >= zero && mark.sample() - zero < mostSamples) {
                    onMark.accept(new Source.Mark(origin + mark.sample() - zero, mark.type(), mark.description()));
                }
            }
        }
    }

    /** Cuts the block at the night's end, and gives the sample after it. */
    private long trim(long firstSample) {
        block.holds(origin + firstSample, (int) Math.min(block.frames(), mostSamples - firstSample));
        return firstSample + block.frames();
    }

    private boolean waitUntil(long dueNanos) {
        for (long left = dueNanos - System.nanoTime(); left > 0 && !stopping; left = dueNanos - System.nanoTime()) {
            LockSupport.parkNanos(Math.min(left, LONGEST_PARK_NANOS));
        }
        return !stopping;
    }
}
