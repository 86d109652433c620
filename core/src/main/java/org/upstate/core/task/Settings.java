package org.upstate.core.task;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Unit;

/** A task's parameters: its kind's defaults, with the design's settings over them. */
final class Settings {
    static final String INSTRUCTIONS = "instructions";
    static final String READY = "ready";
    static final String OF = "of";
    static final String TRIGGER = "trigger";
    static final String TRIGGER_IN = "trigger_in";

    private static final Pattern RANGE = Pattern.compile("([\\d.]+)\\s*([a-z]*)\\s*[-–]\\s*([\\d.]+)\\s*([a-z]+)");
    private static final double LONGEST_MS = 3_600_000;

    private final String task;
    private final Map<String, String> values = new LinkedHashMap<>();

    Settings(String task, List<String> defaults, List<String> given) {
        this.task = task;
        defaults.forEach(line -> values.put(key(line), value(line)));
        values.put(INSTRUCTIONS, "");
        values.put(READY, "1s");
        values.put(TRIGGER, "");
        values.put(TRIGGER_IN, "");
        for (String line : given) {
            if (values.put(key(line), value(line)) == null) {
                throw mistake("it has no setting " + key(line) + "; allowed: "
                        + values.keySet().stream()
                                .filter(key -> !key.equals(key(line)))
                                .collect(Collectors.joining(", ")));
            }
        }
    }

    String text(String key) {
        return Objects.requireNonNull(values.get(key), key);
    }

    /** The parts between commas. */
    List<String> list(String key) {
        return Stream.of(text(key).split(",", -1))
                .map(String::strip)
                .filter(part -> !part.isEmpty())
                .toList();
    }

    int count(String key, int least, int most) {
        String text = text(key).replaceFirst("\\s*px$", "");
        if (!text.matches("\\d{1,6}") || Integer.parseInt(text) < least || Integer.parseInt(text) > most) {
            throw refused(key, "a whole number from " + least + " to " + most);
        }
        return Integer.parseInt(text);
    }

    double ms(String key) {
        return ms(key, text(key));
    }

    /** A time that is drawn evenly from a range such as {@code 2-10s}, or a fixed one. */
    double drawMs(String key, Random random) {
        Matcher range = RANGE.matcher(text(key));
        if (!range.matches()) {
            return ms(key);
        }
        double low = ms(key, range.group(1) + (range.group(2).isEmpty() ? range.group(4) : range.group(2)));
        double high = ms(key, range.group(3) + range.group(4));
        if (low > high) {
            throw refused(key, "a range with the shorter time first");
        }
        return Math.rint(low + random.nextDouble() * (high - low));
    }

    BadInputException refused(String key, String allowed) {
        return mistake(key + " cannot be \"" + text(key) + "\"; allowed: " + allowed);
    }

    BadInputException mistake(String cause) {
        return new BadInputException("The task " + task + ": " + cause + ".");
    }

    private double ms(String key, String text) {
        return Unit.SECONDS
                .parse(text)
                .map(seconds -> Math.rint(seconds * 1000))
                .filter(ms -> ms >= 0 && ms <= LONGEST_MS)
                .orElseThrow(() -> refused(key, "a time of up to an hour with its unit, such as 880ms or 3s"));
    }

    private String key(String line) {
        if (line.indexOf('=') < 1) {
            throw mistake("write \"" + line + "\" as name=value");
        }
        return line.substring(0, line.indexOf('='))
                .replace('\u00a0', ' ')
                .strip()
                .toLowerCase(Locale.ROOT);
    }

    private static String value(String line) {
        return line.substring(line.indexOf('=') + 1).replace('\u00a0', ' ').strip();
    }
}
