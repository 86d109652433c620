package org.upstate.agent.live;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.source.Source;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;

/** Writes samples and markers. It is fed straight from the source, so it goes on whatever happens to the loop. */
final class Recorder implements Closeable {
    /** The recording's name in a night's folder. */
    static final String NAME = "recording";

    static final String HEADER_FILE = NAME + ".vhdr";
    static final String MARKER_FILE = NAME + ".vmrk";
    static final String DATA_FILE = NAME + ".eeg";

    private static final long SYNC_NANOS = 1_000_000_000;

    private static final Set<String> COMMENTS =
            Set.of(Event.COMMAND, Event.BLOCK, Event.STOP, Event.NOTE, Event.BIOCAL, Event.ALARM, Event.TASK);

    private final BrainVisionWriter writer;
    private final BlockQueue blocks;
    private final Queue<Event> markers = new ConcurrentLinkedQueue<>();
    private final Queue<Source.Mark> amplifierMarks = new ConcurrentLinkedQueue<>();
    private final double rateHz;
    private long syncedNanos = System.nanoTime();
    private BlockQueue.@Nullable Slot held;

    Recorder(BrainVisionWriter writer, double rateHz, BlockQueue blocks) {
        this.blocks = blocks;
        this.rateHz = rateHz;
        this.writer = writer;
    }

    /** Marks the event in the recording, if it is of a kind that belongs there. Any thread may call it. */
    void mark(Event event) {
        if (isMarked(event)) {
            markers.add(event);
        }
    }

    /** Keeps a marker of the amplifier's own. Any thread may call it. */
    void keep(Source.Mark mark) {
        amplifierMarks.add(mark);
    }

    /** Marks those events of a night's earlier part whose markers a power cut took. */
    void restore(List<Event> earlier) throws IOException {
        writer.restore(earlier.stream()
                .filter(Recorder::isMarked)
                .map(Recorder::marker)
                .toList());
    }

    /** Writes one block, and says whether there was one. What a full disk refuses is tried again. */
    boolean step() throws IOException {
        BlockQueue.Slot slot = held == null ? blocks.poll() : held;
        if (slot != null) {
            write(slot);
        }
        for (Event event = markers.peek(); event != null; event = markers.peek()) {
            BrainVisionWriter.Marker marker = marker(event);
            writer.mark(marker.type(), marker.description(), marker.onsetS(), marker.durationS());
            markers.remove();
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

    private void write(BlockQueue.Slot slot) throws IOException {
        held = null;
        try {
            writer.write(slot.block);
        } catch (IOException refused) {
            // With no room left to wait in, the oldest block becomes a gap.
            held = blocks.isFull() ? null : slot;
            throw refused;
        } finally {
            if (held == null) {
                blocks.release(slot);
            }
        }
    }

    private void writeMarksBefore(long sample) throws IOException {
        while (!amplifierMarks.isEmpty() && amplifierMarks.element().sample() < sample) {
            Source.Mark mark = amplifierMarks.element();
            writer.mark(mark.type(), mark.description(), mark.sample() / rateHz, 0);
            amplifierMarks.remove();
        }
    }

    private static boolean isMarked(Event event) {
        return Event.isStimulus(event) || COMMENTS.contains(event.type());
    }

    private static BrainVisionWriter.Marker marker(Event event) {
        String description = Stream.of(event.type(), event.condition(), event.item(), event.reason())
                .filter(word -> word != null)
                .collect(Collectors.joining(" "));
        return new BrainVisionWriter.Marker(
                Event.isStimulus(event) ? "Stimulus" : "Comment", description, event.onsetS(), event.durationS());
    }
}
