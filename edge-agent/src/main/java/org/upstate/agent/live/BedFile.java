package org.upstate.agent.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Disk;
import org.upstate.core.Limits;
import org.upstate.core.protocol.Unit;
import org.upstate.core.table.Text;

/** {@code bed.yaml}'s lines of {@code key: value}. A line that is not understood is a mistake, since it may have been a ceiling. */
public final class BedFile {
    private record Line(int number, String value) {}

    private final Path file;
    private final Map<String, Line> byKey = new LinkedHashMap<>();
    private final Set<String> asked = new LinkedHashSet<>();
    private final List<String> written;

    private BedFile(Path file, List<String> text) {
        this.file = file;
        written = text;
        int number = 0;
        for (String whole : text) {
            number++;
            String line =
                    whole.replaceAll("\\h", " ").replaceFirst("(^| )#.*", "").strip();
            if (line.isEmpty() || line.equals("---") || line.equals("...")) {
                continue;
            }
            int colon = line.indexOf(':');
            if (colon < 1) {
                throw mistake(number, "must have the form key: value");
            }
            String key = unquoted(line.substring(0, colon)).toLowerCase(Locale.ROOT);
            if (byKey.put(key, new Line(number, unquoted(line.substring(colon + 1)))) != null) {
                throw mistake(number, key + " is given twice");
            }
        }
    }

    static BedFile read(Path home) throws IOException {
        Path file = Bed.fileIn(home);
        for (String misnamed : List.of("bed.yml", "bed.yaml.txt")) {
            if (Files.exists(home.resolve(misnamed)) && !Files.exists(file)) {
                throw new BadInputException(
                        home.resolve(misnamed) + ": must be named bed.yaml for its ceilings to hold");
            }
        }
        if (Files.exists(file) && Files.size(file) == 0) {
            throw new BadInputException(
                    file + ": is empty; restore this bed's ceilings, or delete it for the defaults");
        }

        return new BedFile(
                file,
                Files.exists(file)
                        ? Text.read(file, Limits.YAML_BYTES).lines().toList()
                        : List.of("# This bed's set-up and ceilings.", "format: 1"));
    }

    /** The same with these values, where an empty one takes its key out. Every other line stays as it is. */
    public static BedFile edit(Path home, Map<String, String> values) throws IOException {
        BedFile old = read(home);
        List<String> text = new ArrayList<>(old.written);
        values.forEach((key, value) -> {
            Line line = old.byKey.get(key);
            String fresh = value.isEmpty() ? "" : key + ": " + value;
            if (line != null) {
                String was = text.get(line.number() - 1);
                text.set(line.number() - 1, (fresh + was.replaceFirst("^.*?(\\h#|$)", "$1")).strip());
            } else if (!fresh.isEmpty()) {
                text.add(fresh);
            }
        });
        return new BedFile(old.file, text);
    }

    /** The bed that these lines describe; throws if they describe none. */
    public Bed bed() {
        return Bed.of(this);
    }

    /** Replaces the file whole or not at all, and for good: a lowered ceiling must outlast a power cut. */
    public void save() throws IOException {
        bed();
        Path temporary = Disk.createFolders(
                        Objects.requireNonNull(file.toAbsolutePath().getParent()))
                .resolve("bed.yaml.new");
        Disk.replace(file, Files.write(temporary, written));
    }

    /** Entries with commas between. A comma among an address's settings parts nothing. */
    List<String> list(String key) {
        String text = Objects.requireNonNullElse(text(key), "").replaceFirst("^\\[(.*)]$", "$1");
        return Arrays.stream(text.split("[,;](?=\\s|[^,;]*[=:])"))
                .map(BedFile::unquoted)
                .filter(entry -> !entry.isEmpty())
                .toList();
    }

    /** One of these words; the first if the key is left out. */
    String choice(String key, String... words) {
        String word = Objects.requireNonNullElse(text(key), words[0]).toLowerCase(Locale.ROOT);
        if (!List.of(words).contains(word)) {
            throw mistake(key, "cannot be \"" + word + "\"; allowed: " + String.join(", ", words));
        }
        return word;
    }

    BadInputException mistake(String key, String cause) {
        return mistake(Objects.requireNonNull(byKey.get(key)).number(), key + " " + cause);
    }

    @Nullable
    String text(String key) {
        asked.add(key);
        Line line = byKey.get(key);
        return line == null || line.value().isEmpty() ? null : line.value();
    }

    double quantity(String key, Unit unit, double least, double most, double fallback) {
        asked.add(key);
        Line line = byKey.get(key);
        if (line == null) {
            return fallback;
        }
        return unit.parse(line.value())
                .filter(value -> value >= least && value <= most)
                .orElseThrow(() -> mistake(
                        line.number(),
                        key + " cannot be \"" + line.value() + "\"; allowed: " + unit.format(least)
                                + (most > least ? " to " + unit.format(most) : "")));
    }

    void refuseUnknownKeys() {
        byKey.forEach((key, line) -> {
            if (!asked.contains(key)) {
                throw mistake(line.number(), "unknown key " + key + "; allowed: " + String.join(", ", asked));
            }
        });
    }

    private static String unquoted(String text) {
        return text.strip().replaceFirst("^[\"'“‘](.*)[\"'”’]$", "$1");
    }

    private BadInputException mistake(int line, String cause) {
        return new BadInputException(file + ", line " + line + ": " + cause);
    }
}
