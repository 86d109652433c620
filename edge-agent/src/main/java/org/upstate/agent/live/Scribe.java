package org.upstate.agent.live;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.upstate.agent.journal.Journal;
import org.upstate.agent.journal.JournalReader;
import org.upstate.agent.report.NightFiles;
import org.upstate.core.Disk;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;

/** Writes each event to the journal first, and then to the night's tables and markers. */
final class Scribe implements Closeable {
    private static final int MOST_BETWEEN_SYNCS = 1000;

    private final Door door;
    private final Consumer<Event> markers;
    private final Journal journal;
    private final Path folder;
    private final Protocol protocol;
    private NightFiles files;

    /** Set while the tables are written, so that a failure leaves it set. */
    private boolean tablesSpoilt;

    /** Writes the tables afresh from what the folder's journal already holds. */
    Scribe(Journal journal, Path folder, Protocol protocol, Door door, Consumer<Event> markers) throws IOException {
        this.door = door;
        this.markers = markers;
        this.journal = journal;
        this.folder = folder;
        this.protocol = protocol;
        files = tables();
    }

    /** Writes and syncs what is waiting, and says whether more is. */
    boolean step() throws IOException {
        List<Event> written = new ArrayList<>();
        try {
            while (written.size() < MOST_BETWEEN_SYNCS && writeNext(written)) {
                markers.accept(written.get(written.size() - 1));
            }
        } finally {
            try {
                journal.sync();
            } finally {
                tabulate(written);
            }
        }
        return written.size() == MOST_BETWEEN_SYNCS;
    }

    long syncedThrough() {
        return journal.syncedThrough();
    }

    /** Ends the tables and then the journal, and returns the night in a line. */
    String finish(double durationS, Map<String, ?> facts) throws IOException {
        // What came after its thread had ended, or what a full disk still refuses.
        for (boolean more = true; more; ) {
            more = step();
        }
        try {
            if (tablesSpoilt) {
                closeSpoilt();
                files = tables();
            }
            String summary = files.finish(durationS, facts);
            for (String name : NightFiles.NAMES) {
                Disk.sync(folder.resolve(name));
            }
            return summary;
        } finally {
            journal.end(durationS);
        }
    }

    @Override
    public void close() throws IOException {
        try (journal) {
            files.close();
        }
    }

    /** An event leaves the queue only once it is in the journal, so a disk that was full for a while loses none. */
    private boolean writeNext(List<Event> written) throws IOException {
        // Seen before the intents are taken, so that a stimulus's fate never precedes its intent.
        Event event = door.events.peek();
        for (Event intent = door.intents.peek(); intent != null; intent = door.intents.peek()) {
            journal.intend(intent);
            door.intents.remove();
        }
        if (event == null) {
            return false;
        }
        journal.append(event);
        return written.add(door.events.remove());
    }

    private void tabulate(List<Event> events) throws IOException {
        if (!tablesSpoilt) {
            tablesSpoilt = true;
            for (Event event : events) {
                files.add(event);
            }
            files.flush();
            tablesSpoilt = false;
        }
    }

    private void closeSpoilt() {
        try {
            files.close();
        } catch (IOException alreadyReported) {
            // They are about to be replaced.
        }
    }

    private NightFiles tables() throws IOException {
        try (JournalReader earlier = new JournalReader(folder)) {
            NightFiles fresh = new NightFiles(folder, protocol);
            for (Event event : earlier.next(Long.MAX_VALUE)) {
                fresh.add(event);
            }
            return fresh;
        }
    }
}
