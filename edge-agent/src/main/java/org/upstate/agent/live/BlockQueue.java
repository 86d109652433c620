package org.upstate.agent.live;

import java.util.Queue;
import org.jctools.queues.SpscArrayQueue;
import org.jspecify.annotations.Nullable;
import org.upstate.core.signal.SampleBlock;

/** Hands copies of blocks from one thread to another, out of a fixed pool, with no lock and no allocation. */
final class BlockQueue {
    private static final long MOST_BYTES = 32 << 20;

    /** A block, and when its last sample arrived. */
    static final class Slot {
        final SampleBlock block;
        long arrivalNanos;

        Slot(SampleBlock block) {
            this.block = block;
        }
    }

    private final Queue<Slot> free;
    private final Queue<Slot> full;

    /** Makes room for this many blocks like the one given, memory allowing. */
    BlockQueue(SampleBlock like, int blocks) {
        int slots = (int) Math.max(4, Math.min(blocks, MOST_BYTES / ((long) like.uv().length * Float.BYTES)));
        free = new SpscArrayQueue<>(slots);
        full = new SpscArrayQueue<>(slots);
        for (int i = 0; i < slots; i++) {
            free.add(new Slot(new SampleBlock(like.channels(), like.capacityFrames())));
        }
    }

    /** False when the consumer is too far behind; it will then see a gap. */
    boolean offer(SampleBlock block, long arrivalNanos) {
        Slot slot = free.poll();
        if (slot == null) {
            return false;
        }
        System.arraycopy(block.uv(), 0, slot.block.uv(), 0, block.frames() * block.channels());
        slot.block.holds(block.firstSample(), block.frames());
        slot.arrivalNanos = arrivalNanos;
        return full.add(slot);
    }

    /** The oldest block, which must be released after use. */
    @Nullable
    Slot poll() {
        return full.poll();
    }

    boolean isFull() {
        return free.isEmpty();
    }

    void release(Slot slot) {
        free.add(slot);
    }
}
