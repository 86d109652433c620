package org.upstate.core.decoding;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.analysis.Analysis;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.predictor.RecordedFeatures;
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
    private final Classes classes;
    private final int first;
    private final int times;
    /** The samples that smoothing takes from each side. */
    private final int reach;

    private final List<String> notes = new ArrayList<>();
    private Predictor.@Nullable Input followed;

    Cutter(String name, Recording recording, DecodingOptions options, double fromS, double toS) {
        if (!(fromS < toS && fromS >= -LONGEST_S && toS <= LONGEST_S)) {
            throw new BadInputException("A trial's window must rise, and lie within 20 s of its event, but is " + fromS
                    + " to " + toS + " s");
        }
        this.name = name;
        this.recording = recording;
        this.options = options;
        classes = new Classes(options.classes());
        first = (int) Math.round(fromS * options.rateHz());
        times = (int) Math.round(toS * options.rateHz()) - first + 1;
        reach = (int) Math.round(options.smoothingS() * options.rateHz() / 2);
    }

    /** With the cues' context for a night. */
    Trials cut(List<Event> all, @Nullable Sleep night) throws IOException {
        try {
            return trials(all, night);
        } catch (BadInputException error) {
            throw new BadInputException(name + ": " + error.getMessage(), error);
        }
    }

    private Trials trials(List<Event> all, @Nullable Sleep night) throws IOException {
        notes.addAll(recording.warnings());
        List<Event> events = night == null ? classes.eventsIn(all) : inStages(classes.eventsIn(all), night);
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
            if (night != null && epochs.size() < decoded.size()) {
                context.addDecoded(label(channel), uv);
            }
            epochs.add(epochs(band.apply(uv), onsets));
        }
        int[] whole =
                Series.where(onsets.length, trial -> epochs.stream().allMatch(channel -> isFinite(channel[trial])));
        note(onsets.length - whole.length, "Trials left out at a gap or an end of the recording");
        int[] kept = whole;
        classes.requireEnough(events, kept);
        if (options.clean()) {
            Outliers outliers =
                    new Outliers(read.stream().map(this::label).toList(), epochs.subList(0, read.size()), whole);
            kept = outliers.mend();
            note(whole.length - kept.length, "Trials left out as outliers");
            note(outliers.mended(), "Trials with interpolated channels");
            classes.requireEnough(events, kept);
        }
        if (options.removeEyes()) {
            int removed = EyeMovements.remove(
                    epochs.subList(0, read.size()), epochs.subList(read.size(), epochs.size()), kept);
            notes.add("Independent components that followed the EOG, and were removed: " + removed);
        }
        if (night != null) {
            addFrontal(context, frontal(decoded), events, night.followed());
        }
        return assemble(decoded, epochs, events, kept, night != null ? context.values() : Map.of());
    }

    private List<Event> inStages(List<Event> cues, Sleep night) {
        List<Event> kept = cues.stream().filter(night::admits).toList();
        if (kept.size() < Math.min(cues.size(), 2 * Trials.FEWEST)) {
            throw new BadInputException("too few trials: only " + kept.size() + " of its " + cues.size()
                    + " cues fall in " + night.stageNames() + ", and each class needs " + Trials.FEWEST);
        }
        note(cues.size() - kept.size(), "Cues left out as not in " + night.stageNames());
        note((int) kept.stream().filter(night::leavesUnscored).count(), "Cues kept though their stage is unscored");
        return kept;
    }

    private void addFrontal(CueContext context, int frontal, List<Event> cues, Predictor.Input loop)
            throws IOException {
        if (ChannelNames.find("Fz", recording.labels()).isEmpty()) {
            notes.add("There is no Fz, so slow waves and spindles are those of " + label(frontal));
        }
        context.addFrontal(resampled(frontal));
        followed = loop.channels().isEmpty()
                ? new Predictor.Input(List.of(label(frontal)), loop.reference(), loop.leadS())
                : loop;
        context.addCausal(RecordedFeatures.of(
                recording, followed, cues.stream().mapToDouble(Event::plannedS).toArray()));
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
                List.copyOf(notes),
                followed);
        return new Trials(
                origin, smooth, rough, Series.flags(kept.length, i -> classes.is(events.get(kept[i]), 1)), context);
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
