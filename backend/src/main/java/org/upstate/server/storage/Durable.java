package org.upstate.server.storage;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.springframework.util.StreamUtils;
import org.upstate.core.Sha256;

/** Files that are either whole or absent, even after a power cut. */
public final class Durable {
    /** Writes the bytes, and says whether they are worth keeping. */
    public interface Content {
        boolean writeTo(OutputStream out) throws IOException;
    }

    private Durable() {}

    /** Gives the content's verdict. Only the owner can read the file. */
    public static boolean write(Path file, Content content) throws IOException {
        Path folder = Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
        Path draft = Files.createTempFile(folder, ".", ".part");
        try {
            try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
                if (!content.writeTo(StreamUtils.nonClosing(out))) {
                    return false;
                }
                out.flush();
                channel.force(true);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            syncNames(folder);
            return true;
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Keeps the copy only if it has this SHA-256. */
    public static boolean copy(InputStream from, Path file, String sha256) throws IOException {
        return write(file, out -> Sha256.copy(from, out).equals(sha256));
    }

    /** Windows cannot open a folder, and journals its names anyway. */
    static void syncNames(Path folder) throws IOException {
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel names = FileChannel.open(folder, StandardOpenOption.READ)) {
                names.force(true);
            }
        }
    }
}
