package org.upstate.core.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;
import org.upstate.core.Sha256;
import org.upstate.core.table.Text;
import org.yaml.snakeyaml.nodes.Node;

/**
 * A valid protocol. Reading one that is not throws a {@link BadInputException} with the file, line, key and allowed
 * values.
 *
 * @param text the YAML that was run, overrides included
 */
public record Protocol(
        String name,
        String description,
        String text,
        Signals signals,
        Gate gate,
        SlowWaves slowWaves,
        Spindles spindles,
        List<Condition> conditions,
        Schedule schedule,
        Volume volume,
        @Nullable Current current,
        Stop stop) {

    static final double DAY_S = 86_400;
    private static final int FORMAT = 1;
    private static final int MOST_CONDITIONS = 16;

    /** A preset by its name, or else a file. Each override has the form {@code gate.stages=[N3]}. */
    public static Protocol load(String presetOrFile, List<String> overrides) throws IOException {
        if (Presets.names().contains(presetOrFile)) {
            return parse(presetOrFile, Presets.text(presetOrFile), Path.of(""), overrides);
        }
        Path file = Path.of(presetOrFile);
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(
                    presetOrFile + ": no such protocol file or preset; presets: " + String.join(", ", Presets.names()));
        }
        return parse(presetOrFile, Text.read(file, Limits.YAML_BYTES), file.resolveSibling(""), overrides);
    }

    /** Reads YAML with no overrides. {@code source} names it in messages. */
    public static Protocol parse(String source, String yaml) {
        return parse(source, yaml, Path.of(""), List.of());
    }

    /** Reads YAML whose sound files and yoked times are found from {@code folder}. */
    public static Protocol parse(String source, String yaml, Path folder, List<String> overrides) {
        return parse(source, yaml, new Home.OnDisk(folder), overrides);
    }

    /** Reads YAML that may name the library's sounds and no other file. It never touches the disk. */
    public static Protocol parse(String source, String yaml, Library library, List<String> overrides) {
        return parse(source, yaml, new Home.InLibrary(library), overrides);
    }

    private static Protocol parse(String source, String yaml, Home folder, List<String> overrides) {
        // Text pasted from a page or a mail has no-break spaces, which YAML would take for letters.
        String text = yaml.replaceAll("\\r\\n?", "\n").replace('\u00a0', ' ');
        Node root = YamlText.read(source, text);
        overrides.forEach(setting -> YamlText.override(root, setting));
        Section top = new Section("", root, root);
        Protocol protocol = read(top, overrides.isEmpty() ? text : YamlText.write(root), folder);
        top.refuseUnknownKeys();
        return protocol;
    }

    /** Each set and each single sound by its name, whether or not a condition plays it. */
    public Map<String, List<Sound>> sounds(Library library) {
        Node root = YamlText.read(name, text);
        return new SoundLibrary(new Section("", root, root).named("sounds"), new Home.InLibrary(library)).all();
    }

    /** The hash of the text, in hexadecimal. */
    public String sha256() {
        return Sha256.of(text.getBytes(UTF_8));
    }

    private static Protocol read(Section top, String text, Home folder) {
        if (top.count("format", 1, Integer.MAX_VALUE, FORMAT) != FORMAT) {
            throw top.refused("format", top.text("format"), FORMAT + "; a later format needs a later Upstate");
        }
        String name = top.text("name");
        String description = top.optionalText("description").orElse("");
        SlowWaves slowWaves = SlowWaves.read(
                top.section("slow_waves"), top.section("participant").choice("sex", SlowWaves.Sex.UNKNOWN));
        SoundLibrary sounds = new SoundLibrary(top.named("sounds"), folder);
        Current current = top.has("current") ? Current.read(top.section("current")) : null;
        Map<String, Section> sections = top.named("conditions");
        if (sections.size() > MOST_CONDITIONS) {
            throw top.mistake("conditions", "holds " + sections.size() + "; allowed: at most " + MOST_CONDITIONS);
        }
        Schedule schedule = Schedule.read(top.section("schedule"), sections.keySet());
        List<Condition> conditions = new ArrayList<>();
        sections.forEach((key, section) -> {
            Condition condition = Condition.read(key, section, sounds, folder);
            requireFit(section, condition, slowWaves.detector(), schedule, current);
            conditions.add(condition);
        });
        Signals signals = Signals.read(top.section("signals"));
        Gate gate = Gate.read(top.section("gate"), folder);
        if (gate.prediction() != null && Double.isFinite(signals.eeg().leaveOutAboveUv())) {
            throw top.mistake(
                    "gate", "has a predictor, which needs a fixed signal; remove signals.eeg.leave_out_above");
        }
        return new Protocol(
                name,
                description,
                text,
                signals,
                gate,
                slowWaves,
                Spindles.read(top.section("spindles")),
                List.copyOf(conditions),
                schedule,
                Volume.read(top.section("volume")),
                conditions.stream().anyMatch(Condition::givesCurrent) ? current : null,
                Stop.read(top.section("stop")));
    }

    /** Refuses parts that are each valid but cannot work together. */
    private static void requireFit(
            Section section,
            Condition condition,
            SlowWaves.Detector detector,
            Schedule schedule,
            @Nullable Current current) {
        if (condition.trigger() instanceof Condition.AtPhase at
                && detector == SlowWaves.Detector.TROUGH_PEAK
                && at.phaseDeg() % 180 != 0) {
            throw section.refused("phase", section.text("phase"), "0deg or 180deg, with the trough_peak detector");
        }
        if (condition.trigger() instanceof Condition.Interval open
                && open.intervalS().low() < schedule.spacingS()) {
            throw section.mistake(
                    "interval",
                    "is shorter than schedule.spacing, which is " + Unit.SECONDS.format(schedule.spacingS()));
        }
        if (!condition.givesCurrent()) {
            return;
        }
        if (current == null) {
            throw section.mistake("stimulus", "is current, so the protocol needs a current section");
        }
        boolean knowsFrequency = condition.trigger() instanceof Condition.AtPhase
                && detector != SlowWaves.Detector.THRESHOLD
                && detector != SlowWaves.Detector.TROUGH_PEAK;
        if (current.shape() instanceof Current.Alternating sine
                && Double.isNaN(sine.frequencyHz())
                && !knowsFrequency) {
            throw section.mistake("trigger", "gives no frequency to match, so set current.frequency");
        }
    }
}
