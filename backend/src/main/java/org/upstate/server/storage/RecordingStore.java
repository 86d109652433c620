package org.upstate.server.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import org.upstate.core.BadInputException;

/**
 * The files of nights. Each arrives in pieces, perhaps through different replicas, and never changes once it is sealed. Two
 * writers of one offset do no harm, since both have the same bytes.
 */
public interface RecordingStore extends AutoCloseable {
    /** One file of one night. */
    record Key(UUID session, String name) {
        /** Refuses a name that could lead out of the night's folder. */
        public Key {
            if (!isPlain(name)) {
                throw new BadInputException(name + ": is not a plain file name");
            }
        }

        public static boolean isPlain(String name) {
            return name.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");
        }

        public Path in(Path root) {
            return root.resolve(session.toString()).resolve(name);
        }

        @Override
        public String toString() {
            return session + "/" + name;
        }
    }

    /** The store that {@code UPSTATE_RECORDINGS} names, or else the one in the data folder. */
    static RecordingStore open(Map<String, String> environment, Path dataDir) throws IOException {
        String place = environment.getOrDefault("UPSTATE_RECORDINGS", "").strip();
        Path own = dataDir.resolve("recordings");
        if (place.contains("://")) {
            return new S3Store(
                    Bucket.connect(place, environment), own, new Cache(dataDir.resolve("cache"), Cache.USUAL_BYTES));
        }
        if (!place.isEmpty() && !Files.isDirectory(Path.of(place))) {
            throw new BadInputException("UPSTATE_RECORDINGS: " + place + " is not a folder; make it or mount it first");
        }
        return new FolderStore(place.isEmpty() ? own : Path.of(place), own);
    }

    /** The same for every replica that shares this store. */
    String identity();

    /** How much of an unsealed file has arrived. */
    long receivedBytes(Key file) throws IOException;

    /** Gives the new size. What came before a broken connection is kept. */
    long write(Key file, long offset, InputStream bytes) throws IOException;

    /** Makes the file durable if it has this size and SHA-256. Otherwise drops what has arrived, and gives false. */
    boolean seal(Key file, long bytes, String sha256) throws IOException;

    /** Drops what was only needed to seal the file, once the database has noted the seal. */
    default void tidy(Key file) throws IOException {}

    /** Stores a whole file at once, in place of any other. */
    void replace(Key file, long bytes, InputStream content) throws IOException;

    /** Whether a file that was sealed is still there. */
    boolean has(Key file) throws IOException;

    /** Removes a sealed file. */
    void delete(Key file) throws IOException;

    /** A sealed file's bytes; {@link NoSuchFileException} when it is gone. */
    InputStream read(Key file) throws IOException;

    /** Where on this machine the night's files are, or will be after {@link #fetch}. */
    Path folder(UUID session);

    /** The folder on this machine that fills as nights arrive or are read. */
    Path localRoot();

    /** Makes a sealed file readable in {@link #folder}, if the store has it. */
    default void fetch(Key file, String sha256) throws IOException {}

    @Override
    default void close() {}
}
