package org.upstate.agent.journal;

import org.jspecify.annotations.Nullable;
import org.upstate.core.CheckedLine;
import org.upstate.core.link.Link;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;
import tools.jackson.core.JacksonException;

/**
 * A line of the journal: a {@link CheckedLine} of JSON.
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

    byte[] line() {
        return CheckedLine.of(Link.encode(this));
    }

    /** The entry in a line without its line feed, or null if the line is damaged. */
    static @Nullable Entry parse(String line) {
        String json = CheckedLine.textOf(line);
        if (json == null) {
            return null;
        }
        try {
            Entry entry = Link.decode(json, Entry.class);
            return entry != null && isWhole(entry.event()) && isWhole(entry.intent()) ? entry : null;
        } catch (JacksonException notOurs) {
            return null;
        }
    }

    private static boolean isWhole(@Nullable Event event) {
        return event == null || (event.type() != null && !event.values().containsValue(null));
    }
}
