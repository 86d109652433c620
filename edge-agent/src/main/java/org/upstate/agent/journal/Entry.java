package org.upstate.agent.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.upstate.core.link.Link;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;
import tools.jackson.core.JacksonException;

/**
 * A line of the journal: eight hexadecimal digits of CRC-32, a tab, and the JSON that they cover.
 *
 * @param intent a stimulus that was handed to its output, whose fate a later event tells
 * @param settled true if every earlier line was synced when this one was written
 */
record Entry(
        @Nullable Integer journal,
        @Nullable SessionInfo session,
        @Nullable Long sequence,
        @Nullable Event event,
        @Nullable Double endS,
        @Nullable Event intent,
        @Nullable Boolean settled) {
    static final int VERSION = 1;
    private static final int DIGITS = 8;

    byte[] line() {
        String json = Link.encode(this);
        return (checksum(json) + "\t" + json + "\n").getBytes(UTF_8);
    }

    /** The entry in a line without its line feed, or null if the line is damaged. */
    static @Nullable Entry parse(String line) {
        if (line.length() <= DIGITS || !line.startsWith(checksum(line.substring(DIGITS + 1)))) {
            return null;
        }
        try {
            Entry entry = Link.decode(line.substring(DIGITS + 1), Entry.class);
            return entry != null && isWhole(entry.event()) && isWhole(entry.intent()) ? entry : null;
        } catch (JacksonException notOurs) {
            return null;
        }
    }

    private static boolean isWhole(@Nullable Event event) {
        return event == null || (event.type() != null && !event.values().containsValue(null));
    }

    private static String checksum(String json) {
        CRC32 crc = new CRC32();
        crc.update(json.getBytes(UTF_8));
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }
}
