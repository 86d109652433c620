package org.upstate.agent.live;

import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import org.upstate.agent.journal.Journal;
import org.upstate.agent.report.NightFiles;
import org.upstate.core.recording.Event;

/** Writes each event to the journal first, and then to the night's tables and markers. */
final class Scribe implements Closeable {
    private static final int MOST_BETWEEN_SYNCS = 1000;

    private final Queue<Event> events;
    private final Consumer<Event> markers;
    private final Journal journal;
    private final NightFiles files;

    Scribe(Journal journal, NightFiles files, Queue<Event> events, Consumer<Event> markers) {
        this.events = events;
        this.markers = markers;
        this.journal = journal;
        this.files = files;
    }

    /** Writes and syncs what is waiting, and says whether more is. */
    boolean step() throws IOException {
        int written = 0;
        // An event leaves the queue only once it is in the journal, so a disk that was full for a while loses none.
        for (Event event = events.peek(); event != null && written < MOST_BETWEEN_SYNCS; event = events.peek()) {
            journal.append(event);
            events.remove();
            written++;
            markers.accept(event);
            files.add(event);
        }
        journal.sync();
        files.flush();
        return written == MOST_BETWEEN_SYNCS;
    }

    long syncedThrough() {
        return journal.syncedThrough();
    }

    /** Ends the journal and the tables, and returns the night in a line. */
    String finish(double durationS, Map<String, ?> facts) throws IOException {
        journal.end(durationS);
        return files.finish(durationS, facts);
    }

    @Override
    public void close() throws IOException {
        try (journal) {
            files.close();
        }
    }
}
