package org.upstate.agent.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;

/** Reads a journal, also while it grows. It stops before the first line that is torn or damaged. */
public final class JournalReader implements Closeable {
    /**
     * What follows the last line that can be read.
     *
     * @param events how many were numbered there, as far as its sound lines tell
     * @param damaged whether it had been synced, so that no crash explains it
     */
    public record Rest(long bytes, long events, boolean damaged) {}

    /** A line that ends before this byte. Its entry is null if it is damaged. */
    private record Line(@Nullable Entry entry, long end) {}

    private final Path path;
    private final FileChannel file;
    private final ByteBuffer buffer = ByteBuffer.allocate(1024);
    private final SessionInfo session;
    private final List<Event> unconfirmed = new ArrayList<>();
    private long position;
    private long sequence;
    private OptionalDouble endS = OptionalDouble.empty();

    /** Opens the journal in a night's folder. */
    public JournalReader(Path folder) throws IOException {
        path = folder.resolve(Journal.FILE_NAME);
        file = FileChannel.open(path);
        Entry header = nextEntry();
        Integer version = header == null ? null : header.journal();
        SessionInfo info = header == null ? null : header.session();
        boolean later = version != null && version > Entry.VERSION;
        if (later
                || version == null
                || info == null
                || info.id() == null
                || info.startedAt() == null
                || info.protocolSha256() == null) {
            file.close();
            throw new BadInputException(path + ", line 1: "
                    + (later ? "format " + version + " needs a later Upstate" : "is damaged, or no journal"));
        }
        session = info;
    }

    public SessionInfo session() {
        return session;
    }

    /** The next events, up to this many; none once there are no more for now. */
    public List<Event> next(long most) throws IOException {
        List<Event> events = new ArrayList<>();
        while (events.size() < most) {
            Entry entry = nextEntry();
            if (entry == null) {
                break;
            }
            Event event = entry.event();
            if (event != null) {
                events.add(event);
                sequence++;
                unconfirmed.removeIf(intent -> tellsFate(event, intent));
            } else if (entry.intent() != null) {
                unconfirmed.add(entry.intent());
            } else if (entry.endS() != null) {
                endS = OptionalDouble.of(entry.endS());
            }
        }
        return events;
    }

    /** Every event that is left. A journal that has lost synced events is refused, since they may hold stimuli. */
    public List<Event> all() throws IOException {
        List<Event> events = next(Long.MAX_VALUE);
        if (rest().damaged()) {
            throw new BadInputException(path + ": is damaged after event " + sequence
                    + ", so the night's dose is unknown; see upstate verify");
        }
        return events;
    }

    /** The stimuli read so far that went to their output and whose fate is not told: a crash came between. */
    public List<Event> unconfirmed() {
        return List.copyOf(unconfirmed);
    }

    /** Looks beyond the line at which {@link #next} has stopped. */
    public Rest rest() throws IOException {
        long highest = sequence;
        boolean damaged = false;
        boolean beyond = false;
        for (Line line = lineAt(position); line != null; line = lineAt(line.end())) {
            Entry entry = line.entry();
            if (entry != null && beyond) {
                damaged |= entry.settled() != null || entry.endS() != null;
            }
            beyond |= entry == null || (entry.event() != null && !Objects.equals(entry.sequence(), highest + 1));
            if (entry != null && entry.sequence() != null) {
                highest = Math.max(highest, entry.sequence());
            }
        }
        return new Rest(unreadBytes(), highest - sequence, damaged);
    }

    /** The number of the last event read. */
    public long sequence() {
        return sequence;
    }

    /** The night's length, once read; a night that was cut off has none. */
    public OptionalDouble endS() {
        return endS;
    }

    /** How much of the file lies beyond what was read. */
    public long unreadBytes() throws IOException {
        return file.size() - position;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private static boolean tellsFate(Event event, Event intent) {
        return event.plannedS() == intent.plannedS()
                && Objects.equals(event.condition(), intent.condition())
                && (event.type().equals(intent.type()) || event.type().equals(Event.WITHHELD));
    }

    private @Nullable Entry nextEntry() throws IOException {
        Line line = lineAt(position);
        Entry entry = line == null ? null : line.entry();
        if (line == null
                || entry == null
                || (entry.event() != null && !Objects.equals(entry.sequence(), sequence + 1))) {
            return null;
        }
        position = line.end();
        return entry;
    }

    /** Null if no line feed follows. */
    private @Nullable Line lineAt(long start) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        while (file.read(buffer.clear(), start + line.size()) > 0) {
            for (int i = 0; i < buffer.position(); i++) {
                if (buffer.get(i) == '\n') {
                    line.write(buffer.array(), 0, i);
                    return new Line(Entry.parse(line.toString(UTF_8)), start + line.size() + 1);
                }
            }
            line.write(buffer.array(), 0, buffer.position());
            if (line.size() > Limits.LINE_BYTES) {
                return new Line(null, start + line.size());
            }
        }
        return null;
    }
}
