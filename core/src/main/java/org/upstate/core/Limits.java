package org.upstate.core;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** How large anything may be that is read from a file or a wire. Each limit is far above real use. */
public final class Limits {
    /** A table, a hypnogram, a marker file or any other text. */
    public static final int TEXT_BYTES = 64 << 20;

    /** A line of a journal or of a BrainVision file. */
    public static final int LINE_BYTES = 1 << 20;

    /** A recording's checksums, which grow by about 7 MB a day. */
    public static final int CHECKSUM_BYTES = 512 << 20;

    /** A protocol, or a bed's file. */
    public static final int YAML_BYTES = 1 << 20;

    /** Aliases of YAML lists and mappings. */
    public static final int YAML_ALIASES = 50;

    /** Levels of YAML, JSON or XML. */
    public static final int NESTING = 50;

    /** Lines of a table, markers, or annotations. With {@link #COLUMNS}, what a spreadsheet holds. */
    public static final int ROWS = 1 << 20;

    public static final int COLUMNS = 1 << 14;

    /** Rows times columns. */
    public static final int CELLS = 10_000_000;

    /** A number, a time or a column's name. */
    public static final int WORD_CHARACTERS = 1000;

    /** All that a workbook unpacks to. */
    public static final int UNZIPPED_BYTES = 256 << 20;

    public static final int FILE_CHANNELS = 10_000;
    public static final int AMPLIFIER_CHANNELS = 2048;
    public static final int RECORDING_DAYS = 366;
    public static final int RATE_HZ = 10_000_000;

    /** A message from an amplifier or an LSL stream. */
    public static final int WIRE_BYTES = 32 << 20;

    /** A message between agent and server. */
    public static final int LINK_BYTES = 1 << 20;

    /** A protocol's sounds, or the items of one of its conditions. */
    public static final int SOUNDS = 100_000;

    public static final int SOUND_CHANNELS = 32;
    public static final int SOUND_S = 30;

    private Limits() {}

    /** Refuses a count beyond its limit. {@code what} is a plural, such as {@code rows}. */
    public static void require(Object place, String what, long count, long most) {
        if (count > most) {
            throw new BadInputException(place + ": has " + count + " " + what + "; allowed: at most " + most);
        }
    }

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
