package org.upstate.server.storage;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import org.upstate.core.BadInputException;
import org.upstate.server.database.DataFolder;

/** Local copies of a bucket's files, since an analysis or a viewer seeks in them. The least recently used nights go first. */
final class Cache {
    static final long USUAL_BYTES = 20L << 30;

    /** A night in use since then may be about to be opened. */
    private static final Duration IN_USE = Duration.ofMinutes(1);

    interface Source {
        InputStream open() throws IOException;
    }

    final Path root;
    private final long mostBytes;
    private final Object[] locks = Stream.generate(Object::new).limit(64).toArray();

    Cache(Path root, long mostBytes) throws IOException {
        this.root = DataFolder.createPrivate(root);
        this.mostBytes = mostBytes;
    }

    Path folder(UUID session) {
        return root.resolve(session.toString());
    }

    void fetch(RecordingStore.Key file, String sha256, Source source) throws IOException {
        synchronized (locks[Math.floorMod(file.hashCode(), locks.length)]) {
            Files.setLastModifiedTime(Files.createDirectories(folder(file.session())), FileTime.from(Instant.now()));
            if (Files.exists(file.in(root))) {
                return;
            }
            try (InputStream in = source.open()) {
                if (!Durable.copy(in, file.in(root), sha256)) {
                    throw new BadInputException(file.name() + ": the stored copy is damaged; restore it from a backup");
                }
            }
        }
        evict();
    }

    private synchronized void evict() {
        List<File> nights = new ArrayList<>(children(root.toFile()));
        Map<File, Long> usedMs = nights.stream().collect(Collectors.toMap(night -> night, File::lastModified));
        nights.sort(Comparator.comparing((File night) -> usedMs.getOrDefault(night, 0L))
                .reversed());
        long bytes = 0;
        for (File night : nights) {
            bytes += children(night).stream().mapToLong(File::length).sum();
            if (bytes > mostBytes && night.lastModified() < System.currentTimeMillis() - IN_USE.toMillis()) {
                FileSystemUtils.deleteRecursively(night);
            }
        }
    }

    private static List<File> children(File folder) {
        File[] found = folder.listFiles();
        return found == null ? List.of() : List.of(found);
    }
}
