package org.upstate.core.protocol;

import static org.upstate.core.protocol.Unit.DECIBELS;
import static org.upstate.core.protocol.Unit.HERTZ;
import static org.upstate.core.protocol.Unit.SECONDS;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.core.Limits;

/** A protocol's {@code sounds}. An entry is one sound or a set of them, and either can be named as an item. */
final class SoundLibrary {
    private static final Range AUDIBLE_HZ = new Range(20, 20_000);

    private enum Type {
        FILE,
        FOLDER,
        TONE,
        HARMONICS,
        NOISE,
        PINK_NOISE
    }

    private final Map<String, List<Sound>> entries = new LinkedHashMap<>();
    private final Map<String, Sound> sounds = new LinkedHashMap<>();

    SoundLibrary(Map<String, Section> sections, Home folder) {
        sections.forEach((name, section) -> add(name, section, folder));
    }

    /** The sounds that a list names, with each set spelled out. */
    List<Sound> items(Section section, String key) {
        String allowed = entries.isEmpty() ? "names from a sounds section" : String.join(", ", entries.keySet());
        List<Sound> items = new ArrayList<>();
        for (String name : section.texts(key)) {
            if (entries.containsKey(name)) {
                items.addAll(entries.get(name));
            } else if (sounds.containsKey(name)) {
                items.add(sounds.get(name));
            } else {
                throw section.refused(key, name, allowed);
            }
            if (items.size() > Limits.SOUNDS) {
                throw section.mistake(key, "holds more than " + Limits.SOUNDS + " sounds, which is the most allowed");
            }
        }
        if (items.isEmpty()) {
            throw section.missing(key, allowed);
        }
        return List.copyOf(items);
    }

    /** Each set and each single sound, by the name that a list of items would use. */
    Map<String, List<Sound>> all() {
        Map<String, List<Sound>> all = new LinkedHashMap<>(entries);
        sounds.forEach((name, sound) -> all.putIfAbsent(name, List.of(sound)));
        return all;
    }

    private void add(String name, Section section, Home folder) {
        Map<String, Sound.Source> sources = sources(name, section, folder);
        double thresholdDb = section.quantity("threshold", DECIBELS, 0, Volume.LOUDEST_DB, Double.NaN);
        int mostCues = section.count("most_cues", 1, 100_000, Integer.MAX_VALUE);
        @Nullable
        Sound next = section.has("followed_by") ? sounds.get(section.reference("followed_by", sounds.keySet())) : null;
        List<Sound> set = new ArrayList<>();
        sources.forEach((item, source) -> {
            Sound sound = new Sound(item, source, thresholdDb, mostCues, next);
            if (sounds.put(item, sound) != null) {
                throw section.mistake("type", "makes a second sound named " + item);
            }
            set.add(sound);
        });
        entries.put(name, set);
        if (sounds.size() > Limits.SOUNDS) {
            throw section.mistake("type", "makes more than " + Limits.SOUNDS + " sounds, which is the most allowed");
        }
    }

    private static Map<String, Sound.Source> sources(String name, Section section, Home folder) {
        Type type = section.choice("type", Type.class);
        if (type == Type.FILE) {
            return Map.of(name, new Sound.Wav(folder.sound(section)));
        }
        if (type == Type.FOLDER) {
            return wavFiles(section, folder);
        }
        double durationS = section.quantity("duration", SECONDS, 0.005, 10);
        double rampS = section.quantity("ramp", SECONDS, 0, durationS / 2, Math.min(0.005, durationS / 2));
        double modulationHz = section.quantity("modulation", HERTZ, 0, 100, 0);
        double depth = section.share("depth", 1);
        int count = section.count("count", 1, 500, 1);
        Map<String, Sound.Source> sources = new LinkedHashMap<>();
        for (int i = 0; i < count; i++) {
            Sound.Timbre timbre = timbre(type, section, i / Math.max(1.0, count - 1));
            sources.put(
                    count == 1 ? name : name + "-" + (i + 1),
                    new Sound.Synthesised(timbre, durationS, rampS, modulationHz, depth));
        }
        return sources;
    }

    /** The tones of a set are spaced evenly in pitch, and {@code place} runs from 0 to 1 along it. */
    private static Sound.Timbre timbre(Type type, Section section, double place) {
        if (type == Type.NOISE || type == Type.PINK_NOISE) {
            return new Sound.Noise(
                    section.band("band", HERTZ, AUDIBLE_HZ.low(), AUDIBLE_HZ.high(), AUDIBLE_HZ),
                    type == Type.PINK_NOISE);
        }
        Range pitches = section.range("frequency", HERTZ, AUDIBLE_HZ.low(), AUDIBLE_HZ.high());
        double fundamentalHz = pitches.low() * Math.pow(pitches.high() / pitches.low(), place);
        if (type == Type.TONE) {
            return new Sound.Partials(fundamentalHz, 0, 1, 1);
        }
        int mostHarmonics = (int) (AUDIBLE_HZ.high() / pitches.high()) - 1;
        return new Sound.Partials(
                fundamentalHz,
                section.count("harmonics", 0, mostHarmonics, Math.min(11, mostHarmonics)),
                section.quantity("first", Unit.NONE, 0.001, 1, 1),
                section.quantity("last", Unit.NONE, 0.001, 1, 0.1));
    }

    private static Map<String, Sound.Source> wavFiles(Section section, Home folder) {
        Map<String, Sound.Source> sources = new LinkedHashMap<>();
        folder.folder(section).stream().sorted().forEach(file -> {
            String name = file.getFileName().toString();
            // macOS leaves a hidden ._ twin beside each file on a memory stick.
            if (name.toLowerCase(Locale.ROOT).endsWith(".wav") && !name.startsWith(".")) {
                sources.put(name.substring(0, name.length() - ".wav".length()), new Sound.Wav(file));
            }
        });
        if (sources.isEmpty()) {
            throw section.mistake("path", "names " + section.text("path") + ", which holds no .wav file");
        }
        return sources;
    }
}
