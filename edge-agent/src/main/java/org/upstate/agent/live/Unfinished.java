package org.upstate.agent.live;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.upstate.agent.journal.HeldFiles;
import org.upstate.core.Disk;

/**
 * The note that a night is running, which its process keeps locked and deletes at an orderly end. One that is there and
 * not locked was left by a crash.
 */
public final class Unfinished implements Closeable {
    private static final int FORMAT = 1;
    /** After this long it is another night. */
    static final Duration LONGEST_BREAK = Duration.ofHours(6);

    /** @param options the words that would run the same night again */
    private record Stored(int format, String folder, List<String> options) {}

    private final Path file;
    private final FileChannel lock;
    private final Stored stored;

    private Unfinished(Path file, FileChannel lock, Stored stored) {
        this.file = file;
        this.lock = lock;
        this.stored = stored;
    }

    public static Unfinished note(Path home, UUID session, Path folder, List<String> options) throws IOException {
        Stored stored = new Stored(FORMAT, folder.toAbsolutePath().toString(), options);
        Path file = Disk.createFolders(home.resolve("running")).resolve(session + ".json");
        return new Unfinished(file, HeldFiles.create(file, stored), stored);
    }

    /** The newest night that was cut off and can still be continued. Older notes are deleted. */
    public static Optional<Unfinished> find(Path home) throws IOException {
        List<Unfinished> found = new ArrayList<>();
        for (HeldFiles.Held<Stored> held :
                HeldFiles.claim(home.resolve("running"), Stored.class, stored -> stored.format() == FORMAT)) {
            found.add(new Unfinished(held.file(), held.lock(), held.content()));
        }
        Optional<Unfinished> newest = found.stream()
                .filter(night -> night.cutOffAt().isAfter(Instant.now().minus(LONGEST_BREAK)))
                .max(Comparator.comparing(Unfinished::cutOffAt));
        newest.ifPresent(found::remove);
        for (Unfinished older : found) {
            older.forget();
        }
        return newest;
    }

    public Path folder() {
        return Path.of(stored.folder());
    }

    public List<String> options() {
        return stored.options();
    }

    /** When its recording last grew; long ago if that has gone. */
    public Instant cutOffAt() {
        return Instant.ofEpochMilli(
                folder().resolve(Recorder.DATA_FILE).toFile().lastModified());
    }

    /** The night is over, and will not be offered again. */
    public void forget() throws IOException {
        try (lock) {
            Files.deleteIfExists(file);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
