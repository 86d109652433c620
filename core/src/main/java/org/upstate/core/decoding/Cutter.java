package org.upstate.core.decoding;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.analysis.Analysis;
import org.upstate.core.recording.ChannelNames;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.Fir;
import org.upstate.core.signal.Resampler;

/** Turns a recording into trials, a channel at a time. No step of preparation looks at a trial's class. */
final class Cutter {
    private static final double LONGEST_S = 20;

    private final String name;
    private final Recording recording;
    private final DecodingOptions options;
    private final int first;
    private final int times;
    /** The samples that smoothing takes from each side. */
    private final int reach;

    private final List<String> notes = new ArrayList<>();

    Cutter(String name, Recording recording, DecodingOptions options, double fromS, double toS) {
        if (!(fromS < toS && fromS >= -LONGEST_S && toS <= LONGEST_S)) {
            throw new BadInputException("A trial's window must rise, and lie within 20 s of its event, but is " + fromS
                    + " to " + toS + " s");
        }
        this.name = name;
        this.recording = recording;
        this.options = options;
        first = (int) Math.round(fromS * options.rateHz());
        times = (int) Math.round(toS * options.rateHz()) - first + 1;
        reach = (int) Math.round(options.smoothingS() * options.rateHz() / 2);
    }

    /** With the cues' context for a night. */
    Trials cut(List<Event> all, boolean night) throws IOException {
        try {
            return trials(all, night);
        } catch (BadInputException error) {
            throw new BadInputException(name + ": " + error.getMessage(), error);
        }
    }

    private Trials trials(List<Event> all, boolean night) throws IOException {
        notes.addAll(recording.warnings());
        List<Event> events = ofEitherClass(all);
        int[] onsets = events.stream()
                .mapToInt(event -> (int) Math.rint(event.onsetS() * options.rateHz()))
                .toArray();
        List<Integer> decoded = options.channels().isEmpty()
                ? Analysis.eegChannels(recording)
                : options.channels().stream().map(this::channel).distinct().toList();
        List<Integer> read = options.clean() || options.removeEyes()
                ? Stream.concat(decoded.stream(), Analysis.eegChannels(recording).stream())
                        .distinct()
                        .toList()
                : decoded;
        List<Integer> eyes = options.removeEyes() ? eyes() : List.of();
        Fir band = Fir.bandPass(options.lowHz(), options.highHz(), options.rateHz());
        CueContext context = new CueContext(onsets, options.rateHz(), first, times);
        // By channel, trial and time: the decoded channels, the rest of the EEG, and the eyes.
        List<float[][]> epochs = new ArrayList<>();
        for (int channel : Stream.concat(read.stream(), eyes.stream()).toList()) {
            float[] uv = resampled(channel);
            if (night && epochs.size() < decoded.size()) {
                context.addDecoded(label(channel), uv);
            }
            epochs.add(epochs(band.apply(uv), onsets));
        }
        int[] whole =
                Series.where(onsets.length, trial -> epochs.stream().allMatch(channel -> isFinite(channel[trial])));
        note(onsets.length - whole.length, "Trials left out at a gap or an end of the recording");
        int[] kept = whole;
        requireEnough(events, kept);
        if (options.clean()) {
            Outliers outliers =
                    new Outliers(read.stream().map(this::label).toList(), epochs.subList(0, read.size()), whole);
            kept = outliers.mend();
            note(whole.length - kept.length, "Trials left out as outliers");
            note(outliers.mended(), "Trials with interpolated channels");
            requireEnough(events, kept);
        }
        if (options.removeEyes()) {
            int removed = EyeMovements.remove(
                    epochs.subList(0, read.size()), epochs.subList(read.size(), epochs.size()), kept);
            notes.add("Independent components that followed the EOG, and were removed: " + removed);
        }
        if (night) {
            int frontal = frontal(decoded);
            if (ChannelNames.find("Fz", recording.labels()).isEmpty()) {
                notes.add("There is no Fz, so slow waves and spindles are those of " + label(frontal));
            }
            context.addFrontal(resampled(frontal));
        }
        return assemble(decoded, epochs, events, kept, night ? context.values() : Map.of());
    }

    private Trials assemble(
            List<Integer> decoded, List<float[][]> epochs, List<Event> events, int[] kept, Map<String, double[]> all) {
        float[][][] smooth = new float[times][decoded.size()][kept.length];
        float[][][] rough = new float[times][decoded.size()][kept.length];
        double[] sums = new double[times + 2 * reach + 1];
        for (int channel = 0; channel < decoded.size(); channel++) {
            for (int trial = 0; trial < kept.length; trial++) {
                float[] uv = epochs.get(channel)[kept[trial]];
                for (int i = 0; i < uv.length; i++) {
                    sums[i + 1] = sums[i] + uv[i];
                }
                for (int time = 0; time < times; time++) {
                    smooth[time][channel][trial] =
                            (float) ((sums[time + 2 * reach + 1] - sums[time]) / (2 * reach + 1));
                    rough[time][channel][trial] = uv[time + reach];
                }
            }
        }
        Map<String, double[]> context = new HashMap<>();
        all.forEach((key, values) -> context.put(key, Series.of(kept.length, i -> values[kept[i]])));
        Trials.Origin origin = new Trials.Origin(
                name,
                decoded.stream().map(this::label).toList(),
                first / options.rateHz(),
                options.rateHz(),
                List.copyOf(notes));
        return new Trials(origin, smooth, rough, Series.flags(kept.length, i -> is(events.get(kept[i]), 1)), context);
    }

    private List<Event> ofEitherClass(List<Event> all) {
        for (int group = 0; group < 2; group++) {
            int wanted = group;
            if (all.stream().noneMatch(event -> is(event, wanted))) {
                List<String> known =
                        all.stream().flatMap(Cutter::names).distinct().limit(20).toList();
                throw new BadInputException("no event is of the class "
                        + options.classes().get(group) + ", and decoding needs both classes; its events are "
                        + (known.isEmpty() ? "none" : String.join(", ", known)));
            }
        }
        for (Event event : all) {
            if (is(event, 0) && is(event, 1)) {
                throw new BadInputException("the event at " + event.onsetS() + " s is of both classes");
            }
        }
        return all.stream()
                .filter(event -> is(event, 0) || is(event, 1))
                .sorted(Comparator.comparingDouble(Event::onsetS))
                .toList();
    }

    private boolean is(Event event, int group) {
        String wanted = options.classes().get(group);
        return Stream.concat(Stream.of(wanted), Arrays.stream(wanted.split("\\+")))
                .anyMatch(part -> names(event).anyMatch(part.strip()::equalsIgnoreCase));
    }

    /** A withheld cue has an item too, but was never heard. */
    private static Stream<String> names(Event event) {
        List<String> names = new ArrayList<>(List.of(event.type()));
        if (event.type().equals(Event.CUE) || event.type().equals(Event.TASK)) {
            String condition = event.condition();
            String item = event.item();
            if (condition != null) {
                names.add(condition);
            }
            if (item != null) {
                names.add(item);
                Arrays.stream(item.split(" "))
                        .filter(word -> word.contains("="))
                        .forEach(names::add);
            }
        }
        return names.stream();
    }

    private void requireEnough(List<Event> events, int[] kept) {
        for (int group = 0; group < 2; group++) {
            int wanted = group;
            long usable =
                    Arrays.stream(kept).filter(i -> is(events.get(i), wanted)).count();
            if (usable < Trials.FEWEST) {
                throw new BadInputException("too few trials of "
                        + options.classes().get(group) + ": " + usable
                        + " usable of "
                        + events.stream().filter(event -> is(event, wanted)).count()
                        + ", and each class needs " + Trials.FEWEST);
            }
        }
    }

    private int channel(String wanted) {
        List<String> labels = recording.labels();
        return labels.indexOf(ChannelNames.find(wanted, labels)
                .orElseThrow(() ->
                        new BadInputException("has no channel " + wanted + "; it has " + String.join(", ", labels))));
    }

    private List<Integer> eyes() {
        List<Integer> eyes = IntStream.range(0, recording.signals().size())
                .filter(i -> label(i).toUpperCase(Locale.ROOT).matches(".*EOG.*|([LR]OC|E[12])\\b.*"))
                .boxed()
                .toList();
        if (eyes.isEmpty()) {
            throw new BadInputException(
                    "removing eye movements needs a channel named EOG, LOC, ROC, E1 or E2, but it has "
                            + String.join(", ", recording.labels()) + "; --no-ica goes without");
        }
        return eyes;
    }

    private int frontal(List<Integer> decoded) {
        return Stream.of("Fz", "FCz", "F3", "F4", "Cz")
                .flatMap(wanted -> ChannelNames.find(wanted, recording.labels()).stream())
                .map(recording.labels()::indexOf)
                .findFirst()
                .orElse(decoded.get(0));
    }

    private String label(int channel) {
        return recording.signals().get(channel).label();
    }

    /** Without its mean, since an amplifier's offset would ripple through the resampler. */
    private float[] resampled(int channel) throws IOException {
        float[] uv = recording.read(channel, 0, Integer.MAX_VALUE);
        float mean = (float) IntStream.range(0, uv.length)
                .mapToDouble(i -> uv[i])
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        for (int i = 0; i < uv.length; i++) {
            uv[i] -= mean;
        }
        try {
            return new Resampler(recording.signals().get(channel).rateHz(), options.rateHz()).apply(uv);
        } catch (IllegalArgumentException error) {
            throw new BadInputException(error.getMessage() + "; choose another --rate", error);
        }
    }

    private float[][] epochs(float[] uv, int[] onsets) {
        return Arrays.stream(onsets)
                .mapToObj(onset -> Series.floats(times + 2 * reach, i -> {
                    long at = (long) onset + first - reach + i;
                    return at < 0 || at >= uv.length ? Double.NaN : uv[(int) at];
                }))
                .toArray(float[][]::new);
    }

    private static boolean isFinite(float[] uv) {
        return IntStream.range(0, uv.length).allMatch(i -> Float.isFinite(uv[i]));
    }

    private void note(int count, String what) {
        if (count > 0) {
            notes.add(what + ": " + count);
        }
    }
}
