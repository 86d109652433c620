package org.upstate.core.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.upstate.core.table.Table;

/** Reads {@code events.tsv}, ours or any with the columns {@code onset} and {@code trial_type}. */
public final class EventTable {
    static final String ONSET = "onset|onset (s)|onset (sec)|onset (seconds)";
    static final String DURATION = "duration|duration (s)|duration (sec)|duration (seconds)";
    private static final String TYPE = "trial_type";
    private static final Pattern NOT_A_VALUE = Pattern.compile(
            "(?i)\\W*((onset|duration)[\\W_]*(s|sec|seconds)?|trial.?type|decided|planned|condition|item|reason|)\\W*");
    private static final Pattern NOT_A_LETTER = Pattern.compile("[\\s\\h_()]|\\.$");
    private static final List<String> OUR_TYPES = List.of(
            Event.CUE,
            Event.BURST,
            Event.WITHHELD,
            Event.SPINDLE,
            Event.SLOW_WAVE,
            Event.STAGE,
            Event.GAP,
            Event.BLOCK);

    private EventTable() {}

    /** The events in the file's order. Numbers in further columns become their values. */
    public static List<Event> read(Path file) throws IOException {
        Table table = Table.read(file, ONSET, TYPE);
        List<String> further = table.columns().stream()
                .filter(column -> !NOT_A_VALUE.matcher(column).matches())
                .toList();
        List<Event> events = new ArrayList<>();
        for (Table.Row row : table.rows()) {
            Map<String, Double> values = new HashMap<>();
            further.stream().filter(row::isNumber).forEach(column -> values.put(valueName(column), row.number(column)));
            double onsetS = row.number(ONSET);
            String type = row.optional(TYPE) == null ? "n/a" : row.text(TYPE);
            events.add(new Event(
                    OUR_TYPES.stream()
                            .filter(ours -> letters(ours).equals(letters(type)))
                            .findFirst()
                            .orElse(type),
                    onsetS,
                    durationS(row, row.number(DURATION, 0)),
                    row.number("decided", onsetS),
                    row.number("planned", onsetS),
                    row.optional("condition"),
                    row.optional("item"),
                    row.optional("reason"),
                    values));
        }
        return events;
    }

    private static String valueName(String column) {
        return letters(column).equals(letters(Event.TARGET_DEG)) ? Event.TARGET_DEG : column.toLowerCase(Locale.ROOT);
    }

    /** So that "Slow wave", "Cue." and "Target (deg)" are ours. */
    private static String letters(String text) {
        return NOT_A_LETTER
                .matcher(Normalizer.normalize(text, Normalizer.Form.NFKC))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }

    private static double durationS(Table.Row row, double durationS) {
        if (durationS < 0) {
            throw row.mistake("duration " + durationS + " is negative");
        }
        return durationS;
    }
}
