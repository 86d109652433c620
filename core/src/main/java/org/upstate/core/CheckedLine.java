package org.upstate.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** A line that shows whether it is whole: eight hexadecimal digits of CRC-32, a tab, and the text that they cover. */
public final class CheckedLine {
    private static final int DIGITS = 8;

    private CheckedLine() {}

    /** In UTF-8, with its line feed. */
    public static byte[] of(String text) {
        return (checksum(text) + "\t" + text + "\n").getBytes(UTF_8);
    }

    /** The text in a line without its line feed, or null if the line is damaged. */
    public static @Nullable String textOf(String line) {
        if (line.length() <= DIGITS) {
            return null;
        }
        String text = line.substring(DIGITS + 1);
        return line.startsWith(checksum(text)) ? text : null;
    }

    private static String checksum(String text) {
        CRC32 crc = new CRC32();
        crc.update(text.getBytes(UTF_8));
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }
}
