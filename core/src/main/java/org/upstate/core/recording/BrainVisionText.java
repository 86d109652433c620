package org.upstate.core.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;
import org.upstate.core.table.Text;

/** A BrainVision header or marker file: sections of keys, matched in any letter case. */
final class BrainVisionText {
    private final Path file;
    private final Map<String, Entry> byKey = new HashMap<>();
    private final List<Entry> markers = new ArrayList<>();

    BrainVisionText(Path file) throws IOException {
        this(file, Text.read(file));
    }

    BrainVisionText(Path file, String text) {
        this.file = file;
        if (!text.stripLeading().matches("(?is)Brain ?Vision.*")) {
            throw new BadInputException(file + ", line 1: does not start with \"BrainVision Data Exchange\"");
        }
        String section = "";
        int number = 0;
        for (String padded : Text.lines(file, text)) {
            number++;
            Limits.require(file, "characters in one line", padded.length(), Limits.LINE_BYTES);
            String line = padded.strip();
            int equals = line.indexOf('=');
            if (line.startsWith("[") && line.endsWith("]")) {
                section = line.substring(1, line.length() - 1).strip();
            } else if (equals > 0 && !line.startsWith(";")) {
                Entry entry = new Entry(
                        number,
                        line.substring(0, equals).strip(),
                        line.substring(equals + 1).strip());
                if (section.equalsIgnoreCase("Marker Infos")) {
                    markers.add(entry);
                } else {
                    byKey.putIfAbsent(key(section, entry.key), entry);
                }
            }
            if (section.equalsIgnoreCase("Comment")) {
                break;
            }
        }
    }

    Entry required(String section, String key) {
        Entry entry = byKey.get(key(section, key));
        if (entry == null) {
            throw new BadInputException(file + ": [" + section + "] has no " + key);
        }
        return entry;
    }

    Entry optional(String section, String key, String otherwise) {
        return byKey.getOrDefault(key(section, key), new Entry(0, key, otherwise));
    }

    List<Entry> markers() {
        return markers;
    }

    private static String key(String section, String key) {
        return (section + "/" + key).toLowerCase(Locale.ROOT);
    }

    /** One line, whose value may be a list of fields. */
    final class Entry {
        private final int line;
        private final String key;
        private final String value;

        private Entry(int line, String key, String value) {
            this.line = line;
            this.key = key;
            this.value = value;
        }

        String value() {
            return value;
        }

        /** A field of the list; empty when it is left out. */
        String field(int index) {
            String[] fields = value.split(",", -1);
            return index < fields.length ? fields[index].replace("\\1", ",").replace('\u0001', ',') : "";
        }

        double number(int index, double whenEmpty) {
            return field(index).isBlank() ? whenEmpty : parse(field(index));
        }

        double number() {
            return parse(value);
        }

        String oneOf(String... allowed) {
            String word = value.toUpperCase(Locale.ROOT);
            if (!List.of(allowed).contains(word)) {
                throw mistake("is not one of " + String.join(", ", allowed));
            }
            return word;
        }

        BadInputException mistake(String cause) {
            return new BadInputException(file + ", line " + line + ": " + key + "=" + value + " " + cause);
        }

        private double parse(String text) {
            try {
                double number = Double.parseDouble(text.replace(',', '.'));
                if (Double.isFinite(number)) {
                    return number;
                }
                throw mistake("is not finite");
            } catch (NumberFormatException error) {
                throw mistake("has \"" + text + "\" where a number belongs");
            }
        }
    }
}
