package org.upstate.core.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;

/** Decodes text: by its byte-order mark, else as UTF-16 or UTF-8 if it is that, else as Windows-1252. */
public final class Text {
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    private Text() {}

    /** A file's text, with every line ending turned into a line feed. */
    public static String read(Path file) throws IOException {
        return read(file, Limits.TEXT_BYTES);
    }

    /** The same for a kind of file that has a lower limit. */
    public static String read(Path file, int mostBytes) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + ": is a folder, not a file");
        }
        String text = decode(Limits.readAll(file, mostBytes));
        if (text.indexOf('\0') >= 0) {
            throw new BadInputException(file + ": is not a text file; from a spreadsheet, save it as CSV");
        }
        return text;
    }

    /** These bytes as text, with every line ending turned into a line feed. */
    public static String decode(byte[] bytes) {
        String text =
                characters(bytes).replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
        // A byte-order mark before; a DOS end-of-file mark or padding after.
        int start = text.startsWith("\uFEFF") ? 1 : 0;
        int end = text.length();
        while (end > start && (text.charAt(end - 1) == 0x1A || text.charAt(end - 1) == 0)) {
            end--;
        }
        return text.substring(start, end);
    }

    /** The lines of decoded text, which are counted before any is made. */
    public static List<String> lines(Object place, String text) {
        Limits.require(place, "lines", count(text, '\n'), Limits.ROWS);
        return text.lines().toList();
    }

    static long count(String text, char character) {
        long count = 0;
        for (int at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) {
            count++;
        }
        return count;
    }

    private static String characters(byte[] bytes) {
        if (bytes.length >= 4) {
            if ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0)) {
                return new String(bytes, UTF_16LE);
            }
            if ((bytes[0] == -2 && bytes[1] == -1) || (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0)) {
                return new String(bytes, UTF_16BE);
            }
        }
        // Byte by byte, so that one line pasted in from another program does not spoil the rest.
        CharsetDecoder utf8 = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (utf8.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, WINDOWS));
        }
        return out.flip().toString();
    }
}
