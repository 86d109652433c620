package org.upstate.core.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import org.upstate.core.BadInputException;

/** The protocols that come with Upstate. */
public final class Presets {
    private static final List<String> NAMES = List.of(
            "so-up",
            "so-rising",
            "so-down",
            "spindle-live",
            "record-only",
            "shimizu-2018",
            "shimizu-2018-awake",
            "antony-2018",
            "antony-2018-open-loop",
            "nicolas-2024",
            "jones-2018",
            "jones-2018-tdcs",
            "sequence-tmr",
            "sequence-tmr-jittered",
            "sequence-tmr-rem");

    private Presets() {}

    public static List<String> names() {
        return NAMES;
    }

    /** A preset's YAML. */
    public static String text(String name) {
        if (!NAMES.contains(name)) {
            throw new BadInputException(name + ": no such preset; allowed: " + String.join(", ", NAMES));
        }
        try (InputStream in = Objects.requireNonNull(Presets.class.getResourceAsStream(name + ".yaml"))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }
}
