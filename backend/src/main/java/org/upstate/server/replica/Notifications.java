package org.upstate.server.replica;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Lines of JSON as PostgreSQL notifications, which hold under 8,000 bytes each. A transaction's arrive together and in order. */
final class Notifications {
    private static final int PIECE_CHARS = 7900;

    private final StringBuilder begun = new StringBuilder();

    /** Each piece is numbered, because PostgreSQL drops a transaction's repeated payloads. */
    static List<String> pieces(long sender, List<String> lines) {
        StringBuilder text = new StringBuilder();
        for (String line : lines) {
            appendAscii(text, line);
            text.append('\n');
        }
        List<String> pieces = new ArrayList<>();
        for (int from = 0; from < text.length(); from += PIECE_CHARS) {
            pieces.add(sender + " " + pieces.size() + " "
                    + text.substring(from, Math.min(text.length(), from + PIECE_CHARS)));
        }
        return pieces;
    }

    private static void appendAscii(StringBuilder text, String json) {
        for (int i = 0; i < json.length(); i++) {
            char c = json.charAt(i);
            if (c < 0x80) {
                text.append(c);
            } else {
                text.append("\\u").append(HexFormat.of().toHexDigits(c));
            }
        }
    }

    static long sender(String piece) {
        return Long.parseLong(piece, 0, piece.indexOf(' '), 10);
    }

    /** The lines that this piece completes. */
    List<String> take(String piece) {
        begun.append(piece, piece.indexOf(' ', piece.indexOf(' ') + 1) + 1, piece.length());
        int end = begun.lastIndexOf("\n") + 1;
        List<String> lines = begun.substring(0, end).lines().toList();
        begun.delete(0, end);
        return lines;
    }
}
