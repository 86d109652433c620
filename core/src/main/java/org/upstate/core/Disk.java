package org.upstate.core;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** What it takes for a file, and its name, to outlast a power cut. */
public final class Disk {
    private static final int PIECE_BYTES = 1 << 16;

    private Disk() {}

    /** Makes a folder and those above it, each for good. */
    public static Path createFolders(Path folder) throws IOException {
        Path parent = folder.toAbsolutePath().getParent();
        if (parent != null && !Files.isDirectory(folder)) {
            createFolders(parent);
            Files.createDirectories(folder);
            syncFolder(parent);
        }
        return folder;
    }

    /** Makes the names in a folder last. Syncing a new file keeps only its bytes. */
    public static void syncFolder(Path folder) {
        try (FileChannel names = FileChannel.open(folder)) {
            names.force(true);
        } catch (IOException cannot) {
            // Windows and some network file systems have no such call, and keep names by themselves.
        }
    }

    /** Makes the name of a file that was created or moved last. */
    public static void syncName(Path file) {
        syncFolder(file.toAbsolutePath().resolveSibling("."));
    }

    /** Syncs a file that was written by other means, and its name. */
    public static void sync(Path file) throws IOException {
        try (FileChannel bytes = FileChannel.open(file, WRITE)) {
            bytes.force(true);
        }
        syncName(file);
    }

    /** Puts a finished draft in a file's place, whole or not at all, and for good. */
    public static void replace(Path file, Path draft) throws IOException {
        sync(draft);
        syncName(Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE));
    }

    /** Writes all that remains in the buffer. */
    public static void write(FileChannel file, ByteBuffer bytes, long position) throws IOException {
        for (long at = position; bytes.hasRemaining(); ) {
            at += file.write(bytes, at);
        }
    }

    /** The file that takes what {@link #cutBack} removes. */
    public static Path torn(Path file) {
        return file.resolveSibling(file.getFileName() + ".torn");
    }

    /** Shortens a file for good. What it loses is added to {@link #torn}, since nothing is ever destroyed. */
    public static void cutBack(Path file, long bytes) throws IOException {
        try (FileChannel whole = FileChannel.open(file, READ, WRITE)) {
            if (whole.size() > bytes) {
                keepFrom(whole, bytes, torn(file));
                whole.truncate(bytes);
            }
            whole.force(true);
        }
    }

    private static void keepFrom(FileChannel whole, long from, Path torn) throws IOException {
        try (FileChannel kept = FileChannel.open(torn, CREATE, WRITE)) {
            long shift = kept.size() - from;
            ByteBuffer zeros = ByteBuffer.allocate(PIECE_BYTES);
            ByteBuffer piece = ByteBuffer.allocate(PIECE_BYTES);
            for (long at = from; whole.read(piece.clear(), at) > 0; at += piece.limit()) {
                // A gap of hours takes no room on the disk, and must take none here.
                if (!piece.flip().equals(zeros) || at + PIECE_BYTES == whole.size()) {
                    write(kept, piece, at + shift);
                }
            }
        }
        sync(torn);
    }
}
