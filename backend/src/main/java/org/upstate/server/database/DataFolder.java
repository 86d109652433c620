package org.upstate.server.database;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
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
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder + ": is a file, and --data-dir needs a folder");
        }
        Path root = Files.createDirectories(folder).toRealPath();
        FileChannel lock =
                FileChannel.open(root.resolve("server.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (!tryLock(lock)) {
            lock.close();
            throw new BadInputException(folder + ": another Upstate server is using this data folder");
        }
        DataFolder claimed = new DataFolder(root, lock);
        createPrivate(claimed.recordings());
        createPrivate(claimed.postgres());
        return claimed;
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    private static void createPrivate(Path folder) throws IOException {
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
            Files.createDirectories(folder);
        }
    }

    public Path recordings() {
        return root.resolve("recordings");
    }

    Path postgres() {
        return root.resolve("postgres");
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
