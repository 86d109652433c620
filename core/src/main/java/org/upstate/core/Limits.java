package org.upstate.core;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** How large anything may be that is read from a file or a wire. Each limit is far above real use. */
public final class Limits {
    /** A table, a hypnogram, a marker file or any other text. */
    public static final int TEXT_BYTES = 64 << 20;

    /** A line of a journal. */
    public static final int LINE_BYTES = 1 << 20;

    private Limits() {}

    /** A file's bytes, unless it has more than this many. */
    public static byte[] readAll(Path file, int mostBytes) throws IOException {
        if (Files.size(file) <= mostBytes) {
            // A pipe or a device has no size.
            try (InputStream in = Files.newInputStream(file)) {
                byte[] bytes = Files.isRegularFile(file) ? Files.readAllBytes(file) : in.readNBytes(mostBytes + 1);
                if (bytes.length <= mostBytes) {
                    return bytes;
                }
            }
        }
        throw new BadInputException(
                file + ": is over " + (mostBytes >> 20) + " MB, too large to be the file expected here");
    }
}
