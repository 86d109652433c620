package org.upstate.server.database;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import org.upstate.core.BadInputException;

/** The folder that holds everything a server stores. One server at a time may claim it. */
public final class DataFolder implements AutoCloseable {
    private final Path root;
    private final FileChannel lock;

    private DataFolder(Path root, FileChannel lock) {
        this.root = root;
        this.lock = lock;
    }

    /** Makes the folder if need be. The claim ends with the process, however that ends. */
    public static DataFolder claim(Path folder) throws IOException {
        return claimIfFree(folder)
                .orElseThrow(
                        () -> new BadInputException(folder + ": another Upstate server is using this data folder"));
    }

    static Optional<DataFolder> claimIfFree(Path folder) throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder + ": is a file, and --data-dir needs a folder");
        }
        Path root = Files.createDirectories(folder).toRealPath();
        FileChannel lock =
                FileChannel.open(root.resolve("server.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (!tryLock(lock)) {
            lock.close();
            return Optional.empty();
        }
        DataFolder claimed = new DataFolder(root, lock);
        createPrivate(claimed.recordings());
        createPrivate(claimed.postgres());
        return Optional.of(claimed);
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    /** Makes a folder that only its owner can enter, unless it exists. */
    public static Path createPrivate(Path folder) throws IOException {
        return folder.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? Files.createDirectories(
                        folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")))
                : Files.createDirectories(folder);
    }

    public Path recordings() {
        return root.resolve("recordings");
    }

    Path postgres() {
        return postgresIn(root);
    }

    static Path postgresIn(Path folder) {
        return folder.resolve("postgres");
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
