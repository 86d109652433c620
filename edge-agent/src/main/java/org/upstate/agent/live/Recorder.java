package org.upstate.agent.live;

import java.io.Closeable;
import java.io.IOException;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.upstate.agent.source.Source;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;

/** Writes samples and markers. It is fed straight from the source, so it goes on whatever happens to the loop. */
final class Recorder implements Closeable {
    private static final long SYNC_NANOS = 1_000_000_000;
    private static final Set<String> STIMULI = Set.of(Event.CUE, Event.BURST);
    private static final Set<String> COMMENTS =
            Set.of(Event.COMMAND, Event.BLOCK, Event.STOP, Event.NOTE, Event.BIOCAL, Event.ALARM, Event.TASK);

    private final BrainVisionWriter writer;
    private final BlockQueue blocks;
    private final Queue<Event> markers = new ConcurrentLinkedQueue<>();
    private final Queue<Source.Mark> amplifierMarks = new ConcurrentLinkedQueue<>();
    private final double rateHz;
    private long syncedNanos = System.nanoTime();

    Recorder(BrainVisionWriter writer, double rateHz, BlockQueue blocks) {
        this.blocks = blocks;
        this.rateHz = rateHz;
        this.writer = writer;
    }

    /** Marks the event in the recording, if it is of a kind that belongs there. Any thread may call it. */
    void mark(Event event) {
        if (STIMULI.contains(event.type()) || COMMENTS.contains(event.type())) {
            markers.add(event);
        }
    }

    /** Keeps a marker of the amplifier's own. Any thread may call it. */
    void keep(Source.Mark mark) {
        amplifierMarks.add(mark);
    }

    /** Writes one block, and says whether there was one. */
    boolean step() throws IOException {
        BlockQueue.Slot slot = blocks.poll();
        if (slot != null) {
            try {
                writer.write(slot.block);
            } finally {
                blocks.release(slot);
            }
        }
        for (Event event = markers.poll(); event != null; event = markers.poll()) {
            String description = Stream.of(event.type(), event.condition(), event.item(), event.reason())
                    .filter(word -> word != null)
                    .collect(Collectors.joining(" "));
            writer.mark(
                    STIMULI.contains(event.type()) ? "Stimulus" : "Comment",
                    description,
                    event.onsetS(),
                    event.durationS());
        }
        // A marker waits for its sample, so that a crash leaves none beyond the recording's end.
        writeMarksBefore(writer.samples());
        if (System.nanoTime() - syncedNanos >= SYNC_NANOS) {
            writer.sync();
            syncedNanos = System.nanoTime();
        }
        return slot != null;
    }

    @Override
    public void close() throws IOException {
        try (writer) {
            writeMarksBefore(Long.MAX_VALUE);
        }
    }

    private void writeMarksBefore(long sample) throws IOException {
        while (!amplifierMarks.isEmpty() && amplifierMarks.element().sample() < sample) {
            Source.Mark mark = amplifierMarks.remove();
            writer.mark(mark.type(), mark.description(), mark.sample() / rateHz, 0);
        }
    }
}
