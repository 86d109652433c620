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
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;

/** Reads a journal, also while it grows. It stops before the first line that is torn or damaged. */
public final class JournalReader implements Closeable {
    private final FileChannel file;
    private final ByteBuffer buffer = ByteBuffer.allocate(1024);
    private final SessionInfo session;
    private long position;
    private long sequence;
    private OptionalDouble endS = OptionalDouble.empty();

    /** Opens the journal in a night's folder. */
    public JournalReader(Path folder) throws IOException {
        Path path = folder.resolve(Journal.FILE_NAME);
        file = FileChannel.open(path);
        Entry header = nextEntry();
        Integer version = header == null ? null : header.journal();
        SessionInfo info = header == null ? null : header.session();
        if (version == null || info == null || version > Entry.VERSION) {
            file.close();
            throw new BadInputException(path + ", line 1: "
                    + (version == null ? "is damaged, or no journal" : "format " + version + " needs a later Upstate"));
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
            if (entry.event() != null) {
                events.add(entry.event());
                sequence++;
            } else if (entry.endS() != null) {
                endS = OptionalDouble.of(entry.endS());
            }
        }
        return events;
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

    private @Nullable Entry nextEntry() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        while (file.read(buffer.clear(), position + line.size()) > 0) {
            for (int i = 0; i < buffer.position(); i++) {
                if (buffer.get(i) == '\n') {
                    line.write(buffer.array(), 0, i);
                    Entry entry = Entry.parse(line.toString(UTF_8));
                    position += entry == null ? 0 : line.size() + 1;
                    return entry;
                }
            }
            line.write(buffer.array(), 0, buffer.position());
        }
        return null;
    }
}
