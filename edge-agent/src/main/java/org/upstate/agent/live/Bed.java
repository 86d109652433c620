package org.upstate.agent.live;

import static org.upstate.core.protocol.Unit.DECIBELS;
import static org.upstate.core.protocol.Unit.MILLIAMPERES;
import static org.upstate.core.protocol.Unit.MILLICOULOMBS;
import static org.upstate.core.protocol.Unit.NONE;
import static org.upstate.core.protocol.Unit.SECONDS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.output.Loudness;
import org.upstate.agent.output.SoundCard;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.BadInputException;
import org.upstate.core.link.BedCalibration;
import org.upstate.core.protocol.Current;
import org.upstate.core.protocol.Unit;
import org.upstate.core.table.Text;

/**
 * What {@code bed.yaml} in the agent's home says. Only a person at this computer writes it.
 *
 * @param source the usual source, if there is one
 * @param calibrated whether the level at full scale was measured, and not assumed
 */
public record Bed(@Nullable String source, Ceilings ceilings, SoundCard.Settings sound, boolean calibrated) {
    private static final int FORMAT = 1;
    /** That of loud headphones, so that an unmeasured bed errs on the quiet side. */
    private static final double ASSUMED_FULL_SCALE_DB = 100;

    public BedCalibration calibration() {
        return new BedCalibration(calibrated ? sound.loudness().fullScaleDb() : null, sound.delayS());
    }

    public static Path fileIn(Path home) {
        return home.resolve("bed.yaml");
    }

    /** Reads the file, or gives the defaults if there is none. */
    public static Bed read(Path home) throws IOException {
        Path file = fileIn(home);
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
        Lines lines = new Lines(file, Files.exists(file) ? Text.read(file) : "");
        lines.quantity("format", NONE, FORMAT, FORMAT, FORMAT);
        Ceilings usual = Ceilings.DEFAULT;
        Ceilings ceilings = new Ceilings(
                lines.quantity("highest_level", DECIBELS, 0, 90, usual.levelDb()),
                lines.quantity("highest_step", DECIBELS, 0, 40, usual.stepDb()),
                lines.quantity("highest_current", MILLIAMPERES, 0, Current.HIGHEST_MA, usual.peakMa()),
                (int) lines.quantity("most_stimuli", NONE, 0, 100_000, usual.stimuli()),
                lines.quantity("most_current_time", SECONDS, 0, 43_200, usual.currentS()),
                lines.quantity("most_charge", MILLICOULOMBS, 0, 86_400, usual.chargeMc()));
        double fullScaleDb = lines.quantity("full_scale", DECIBELS, 50, 130, Double.NaN);
        boolean calibrated = !Double.isNaN(fullScaleDb);
        SoundCard.Settings sound = new SoundCard.Settings(
                Objects.requireNonNullElse(lines.text("sound_device"), SoundCard.DEFAULT_DEVICE),
                lines.quantity("sound_buffer", SECONDS, 0.02, 0.2, 0.04),
                lines.quantity("hardware_delay", SECONDS, 0, 0.12, 0),
                new Loudness(calibrated ? fullScaleDb : ASSUMED_FULL_SCALE_DB, ceilings.levelDb()));
        Bed bed = new Bed(lines.text("source"), ceilings, sound, calibrated);
        lines.refuseUnknownKeys();
        return bed;
    }

    /** Lines of {@code key: value}. A line that is not understood is a mistake, since it may have been a ceiling. */
    private static final class Lines {
        private record Line(int number, String value) {}

        private final Path file;
        private final Map<String, Line> byKey = new LinkedHashMap<>();
        private final List<String> asked = new ArrayList<>();

        Lines(Path file, String text) {
            this.file = file;
            int number = 0;
            for (String written : text.lines().toList()) {
                number++;
                String line = written.replaceAll("\\h", " ")
                        .replaceFirst("(^| )#.*", "")
                        .strip();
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
}
