package org.upstate.agent.journal;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.upstate.core.Disk;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;

/** Appends a night's events, numbered from 1. One thread writes; any may ask how many are safely on the disk. */
public final class Journal implements Closeable {
    public static final String FILE_NAME = "journal.log";

    private final FileChannel file;
    private long bytes;
    private long syncedBytes;
    private long written;
    private volatile long synced;

    /** Starts the journal in a night's folder, which must not have one. */
    public Journal(Path folder, SessionInfo session) throws IOException {
        file = FileChannel.open(folder.resolve(FILE_NAME), CREATE_NEW, WRITE);
        write(new Entry(Entry.VERSION, session, null, null, null, null, null));
        sync();
        Disk.syncFolder(folder);
    }

    /** Goes on with the journal of a night that was cut off. What follows its last whole line moves to a file beside it. */
    public Journal(Path folder) throws IOException {
        Path path = folder.resolve(FILE_NAME);
        try (JournalReader earlier = new JournalReader(folder)) {
            earlier.next(Long.MAX_VALUE);
            written = earlier.sequence();
            bytes = Files.size(path) - earlier.unreadBytes();
        }
        Disk.cutBack(path, bytes);
        file = FileChannel.open(path, WRITE);
        sync();
    }

    /** After a failure, such as a full disk, the same event may be appended again. */
    public void append(Event event) throws IOException {
        write(new Entry(null, null, written + 1, event, null, null, settled()));
        written++;
    }

    /** Notes a stimulus before it starts, so that a crash cannot hide it. It is no event, and stays at the bed. */
    public void intend(Event stimulus) throws IOException {
        write(new Entry(null, null, null, null, null, stimulus, settled()));
    }

    /** Records that the night ended in order. */
    public void end(double durationS) throws IOException {
        sync();
        write(new Entry(null, null, null, null, durationS, null, null));
        // A line that a full disk refused may have left its start here.
        file.truncate(bytes);
        sync();
    }

    public void sync() throws IOException {
        if (syncedBytes < bytes) {
            file.force(false);
            syncedBytes = bytes;
            synced = written;
        }
    }

    /** The number of the last event that would survive a power cut. Only those may leave the bed. */
    public long syncedThrough() {
        return synced;
    }

    @Override
    public void close() throws IOException {
        try (file) {
            sync();
        }
    }

    private @Nullable Boolean settled() {
        return syncedBytes == bytes ? true : null;
    }

    private void write(Entry entry) throws IOException {
        ByteBuffer line = ByteBuffer.wrap(entry.line());
        Disk.write(file, line, bytes);
        bytes += line.limit();
    }
}
