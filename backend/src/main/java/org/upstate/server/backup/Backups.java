package org.upstate.server.backup;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import org.upstate.server.database.DataFolder;
import org.upstate.server.database.SchemaVersion;
import org.upstate.server.replica.Roll;
import org.upstate.server.storage.Durable;
import org.upstate.server.storage.RecordingStore;

/** Backs up and restores. A recording that is missing or damaged is named, and does not stop the rest. */
public final class Backups {
    /**
     * What was done.
     *
     * @param copied how many of the files had to be moved
     * @param troubles a line for each file that is missing or damaged
     */
    public record Result(Path snapshot, Instant takenAt, int tables, int files, int copied, List<String> troubles) {}

    private interface Step {
        Fate take(Manifest.StoredFile file) throws IOException;
    }

    private enum Fate {
        COPIED,
        LEFT,
        DAMAGED
    }

    private Backups() {}

    /** Adds a snapshot to the folder, and the recordings that it does not have yet. */
    public static Result backUp(String databaseUrl, RecordingStore store, Path destination)
            throws IOException, SQLException {
        if (Files.isRegularFile(destination)) {
            throw new BadInputException(destination + ": is a file, and a backup needs a folder");
        }
        Instant now = Instant.now();
        BackupFolder folder = new BackupFolder(destination);
        try (Connection database = DriverManager.getConnection(databaseUrl)) {
            if (new Schema(database).version() == 0) {
                throw new BadInputException("the database holds nothing of Upstate's");
            }
            DataFolder.createPrivate(destination);
            Durable.write(folder.unfinished(now), out -> take(database, now, out));
        }
        Manifest manifest;
        try (Snapshot written = Snapshot.open(folder.unfinished(now))) {
            manifest = written.manifest;
        }
        Result result = each(folder.snapshot(now), manifest, file -> save(store, file, folder.copyOf(file)));
        Files.move(folder.unfinished(now), folder.snapshot(now), StandardCopyOption.ATOMIC_MOVE);
        return result;
    }

    private static boolean take(Connection database, Instant now, OutputStream out) throws IOException {
        try {
            Snapshot.take(database, now, out);
            return true;
        } catch (SQLException e) {
            throw new IOException("The database could not be read: " + e.getMessage(), e);
        }
    }

    private static Fate save(RecordingStore store, Manifest.StoredFile file, Path copy) throws IOException {
        if (Files.exists(copy) && Files.size(copy) == file.bytes()) {
            return Fate.LEFT;
        }
        try (InputStream in = store.read(file.key())) {
            return Durable.copy(in, copy, file.sha256()) ? Fate.COPIED : Fate.DAMAGED;
        }
    }

    /** The snapshot that the path names, or the newest in it. */
    public static Path snapshotAt(Path source) throws IOException {
        return Files.isRegularFile(source) ? source : BackupFolder.newest(source);
    }

    /** Reads a whole backup against its checksums, and changes nothing. */
    public static Result check(Path source) throws IOException {
        Path file = snapshotAt(source);
        BackupFolder folder = BackupFolder.around(file);
        try (Snapshot snapshot = Snapshot.open(file)) {
            return each(
                    file,
                    snapshot.manifest,
                    stored -> Sha256.of(folder.copyOf(stored)).equals(stored.sha256()) ? Fate.LEFT : Fate.DAMAGED);
        }
    }

    /** Into a database that nobody has used. The rows come last and at once, so an interrupted restore can be run again. */
    public static Result restore(Path source, String databaseUrl, RecordingStore store)
            throws IOException, SQLException {
        Path file = snapshotAt(source);
        BackupFolder folder = BackupFolder.around(file);
        try (Snapshot snapshot = Snapshot.open(file)) {
            prepare(databaseUrl, snapshot.manifest);
            Result result = each(file, snapshot.manifest, stored -> put(store, stored, folder.copyOf(stored)));
            try (Connection database = DriverManager.getConnection(databaseUrl)) {
                snapshot.load(database);
            }
            return result;
        }
    }

    /** Gives the database the schema of the backup's day. The server's next start migrates it from there. */
    private static void prepare(String databaseUrl, Manifest backup) throws SQLException, IOException {
        if (backup.schema() > SchemaVersion.known()) {
            throw new BadInputException("the backup has schema " + backup.schema()
                    + ", from a later release of Upstate (" + backup.software() + "); restore it with that one");
        }
        try (Connection database = DriverManager.getConnection(databaseUrl)) {
            Schema schema = new Schema(database);
            if (!Roll.call(database).isEmpty()) {
                throw new BadInputException("a server is running on this database; stop it first");
            }
            if (!schema.isUnused() || schema.version() > backup.schema()) {
                throw new BadInputException("this database is in use, and a restore never overwrites one;"
                        + " give a new --data-dir, or an empty database");
            }
        }
        Flyway.configure()
                .dataSource(new DriverManagerDataSource(databaseUrl))
                .target(String.valueOf(backup.schema()))
                .load()
                .migrate();
    }

    private static Fate put(RecordingStore store, Manifest.StoredFile file, Path copy) throws IOException {
        if (holds(store, file)) {
            return Fate.LEFT;
        }
        // Checked first, so that a damaged copy never replaces anything.
        if (!Sha256.of(copy).equals(file.sha256())) {
            return Fate.DAMAGED;
        }
        try (InputStream in = Files.newInputStream(copy)) {
            store.replace(file.key(), file.bytes(), in);
        }
        return Fate.COPIED;
    }

    private static boolean holds(RecordingStore store, Manifest.StoredFile file) throws IOException {
        try (InputStream in = store.read(file.key())) {
            return Sha256.copy(in, OutputStream.nullOutputStream()).equals(file.sha256());
        } catch (NoSuchFileException absent) {
            return false;
        }
    }

    private static Result each(Path snapshot, Manifest manifest, Step step) throws IOException {
        List<String> troubles = new ArrayList<>();
        int copied = 0;
        for (Manifest.StoredFile file : manifest.files()) {
            try {
                switch (step.take(file)) {
                    case COPIED -> copied++;
                    case DAMAGED -> troubles.add("recordings/" + file.key() + ": does not match its checksum");
                    case LEFT -> {}
                }
            } catch (NoSuchFileException missing) {
                troubles.add("recordings/" + file.key() + ": is missing");
            }
        }
        return new Result(
                snapshot,
                manifest.takenAt(),
                manifest.tables().size(),
                manifest.files().size(),
                copied,
                troubles);
    }
}
