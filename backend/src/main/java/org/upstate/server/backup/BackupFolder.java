package org.upstate.server.backup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;

/** A folder of backups: a snapshot of the database for each run, and one copy of every recording. */
final class BackupFolder {
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);
    private static final Pattern SNAPSHOT = Pattern.compile("database-\\d{8}T\\d{6}Z\\.zip");

    private final Path root;

    BackupFolder(Path root) {
        this.root = root;
    }

    static Path newest(Path path) throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            return files.filter(file ->
                            SNAPSHOT.matcher(String.valueOf(file.getFileName())).matches())
                    .max(Comparator.naturalOrder())
                    .orElseThrow(() -> new BadInputException(path + ": holds no backup (database-TIME.zip)"));
        }
    }

    static BackupFolder around(Path snapshot) {
        return new BackupFolder(snapshot.toAbsolutePath().resolveSibling(""));
    }

    Path snapshot(Instant takenAt) {
        return root.resolve("database-" + STAMP.format(takenAt) + ".zip");
    }

    /** Under this name it is never taken for a finished backup. */
    Path unfinished(Instant takenAt) {
        return root.resolve("unfinished-" + STAMP.format(takenAt) + ".zip");
    }

    Path copyOf(Manifest.StoredFile file) {
        return file.key().in(root.resolve("recordings"));
    }
}
