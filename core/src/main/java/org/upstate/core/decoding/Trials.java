package org.upstate.core.decoding;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.recording.ChannelNames;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.signal.Electrode;

/** One recording's trials of two classes, ready to decode and in order of time. It never changes. */
public final class Trials {
    /** Of each class. With fewer, a fold would hold a single one. */
    static final int FEWEST = 10;

    /**
     * Where trials came from, and their axes.
     *
     * @param notes what preparation did to them
     * @param followed what a night's causal features were measured on
     */
    record Origin(
            String name,
            List<String> channels,
            double fromS,
            double rateHz,
            List<String> notes,
            Predictor.@Nullable Input followed) {}

    final Origin origin;
    /** Smoothed; by time, channel and trial. */
    final float[][][] uv;

    final float[][][] unsmoothedUv;
    /** Whether each trial is of the second class. */
    final boolean[] second;
    /** What surrounded each cue of a night, by name. */
    final Map<String, double[]> context;

    Trials(Origin origin, float[][][] uv, float[][][] unsmoothedUv, boolean[] second, Map<String, double[]> context) {
        this.origin = origin;
        this.uv = uv;
        this.unsmoothedUv = unsmoothedUv;
        this.second = second;
        this.context = context;
    }

    /**
     * Cuts a trial around each event of either class.
     *
     * @param name stands for the recording in messages and reports
     * @param fromS the trial's first time, from the event's onset
     */
    public static Trials cut(
            String name, Recording recording, List<Event> events, double fromS, double toS, DecodingOptions options)
            throws IOException {
        return new Cutter(name, recording, options, fromS, toS).cut(events, null);
    }

    /** As {@link #cut}, with what the follow-up analyses need to know of each cue's surroundings. */
    public static Trials ofNight(
            String name, Recording recording, List<Event> events, double fromS, double toS, DecodingOptions options)
            throws IOException {
        return ofNight(name, recording, events, fromS, toS, options, Sleep.UNKNOWN);
    }

    /** A night whose stages, or whose loop's signal, are known. */
    public static Trials ofNight(
            String name,
            Recording recording,
            List<Event> events,
            double fromS,
            double toS,
            DecodingOptions options,
            Sleep sleep)
            throws IOException {
        return new Cutter(name, recording, options, fromS, toS).cut(events, sleep);
    }

    int count() {
        return second.length;
    }

    int count(boolean ofSecond) {
        return Series.where(count(), trial -> second[trial] == ofSecond).length;
    }

    int times() {
        return uv.length;
    }

    /** The time of a place, which may lie between two samples. */
    double timeS(double place) {
        return origin.fromS + place / origin.rateHz;
    }

    /** Places about so far apart, or further if there would be too many for a map. */
    int[] every(double stepS) {
        long step = Math.max(Math.round(stepS * origin.rateHz), 1 + times() / 200);
        return Series.where(times(), time -> time % step == 0);
    }

    double[] timesS(int[] places) {
        return Arrays.stream(places).mapToDouble(this::timeS).toArray();
    }

    double[] context(String name) {
        return Objects.requireNonNull(context.get(name), name);
    }

    Trials only(int[] trials) {
        Map<String, double[]> some = new HashMap<>();
        context.forEach((name, values) -> some.put(name, Series.of(trials.length, i -> values[trials[i]])));
        return new Trials(
                origin,
                only(uv, trials),
                only(unsmoothedUv, trials),
                Series.flags(trials.length, i -> second[trials[i]]),
                some);
    }

    /** These times only. */
    Trials unsmoothed(int from, int to) {
        float[][][] part = Arrays.copyOfRange(unsmoothedUv, from, to);
        return new Trials(
                new Origin(origin.name, origin.channels, timeS(from), origin.rateHz, origin.notes, origin.followed),
                part,
                part,
                second,
                context);
    }

    Axis mapAxis(String label) {
        return Axis.of(label, "s", timesS(every(CrossValidation.MAP_STEP_S)));
    }

    double[] pattern(int time, boolean shrinkage) {
        return new Lda(uv[time], second, shrinkage).pattern(uv[time]);
    }

    void requireTimesOf(Trials other) {
        if (times() != other.times() || timeS(0) != other.timeS(0) || origin.rateHz != other.origin.rateHz) {
            throw new IllegalArgumentException(
                    origin.name + " and " + other.origin.name + " were cut at different times");
        }
    }

    /** With the other's channels in the other's order, however each recording spells them. */
    Trials matching(Trials other) {
        List<String> wanted = other.origin.channels;
        int[] places = wanted.stream()
                .mapToInt(label -> ChannelNames.find(label, origin.channels)
                        .or(() -> ChannelNames.find(Electrode.nameIn(label), origin.channels))
                        .map(origin.channels::indexOf)
                        .orElse(-1))
                .toArray();
        if (wanted.size() != origin.channels.size()
                || Arrays.stream(places).filter(place -> place >= 0).distinct().count() != wanted.size()) {
            throw new BadInputException(origin.name + ": its channels (" + String.join(", ", origin.channels)
                    + ") are not those of " + other.origin.name + " (" + String.join(", ", wanted)
                    + "); name the shared ones with --channel");
        }
        return new Trials(
                new Origin(origin.name, wanted, origin.fromS, origin.rateHz, origin.notes, origin.followed),
                reordered(uv, places),
                reordered(unsmoothedUv, places),
                second,
                context);
    }

    /** Several recordings' trials as one, with the first's origin and no context. */
    static Trials joined(List<Trials> parts) {
        Trials first = parts.get(0);
        int count = parts.stream().mapToInt(Trials::count).sum();
        float[][][] uv = new float[first.times()][first.origin.channels.size()][count];
        boolean[] second = new boolean[count];
        int at = 0;
        for (Trials part : parts) {
            for (int time = 0; time < uv.length; time++) {
                for (int channel = 0; channel < uv[time].length; channel++) {
                    System.arraycopy(part.uv[time][channel], 0, uv[time][channel], at, part.count());
                }
            }
            System.arraycopy(part.second, 0, second, at, part.count());
            at += part.count();
        }
        return new Trials(first.origin, uv, uv, second, Map.of());
    }

    /** Each class is split in order of time, since neighbouring trials share their slow noise. */
    List<Trials> folds(int folds) {
        int[] totals = {count(false), count(true)};
        int[] seen = new int[2];
        int[] fold = new int[count()];
        for (int trial = 0; trial < fold.length; trial++) {
            int group = second[trial] ? 1 : 0;
            fold[trial] = seen[group]++ * folds / totals[group];
        }
        return IntStream.range(0, folds)
                .mapToObj(one -> only(Series.where(fold.length, trial -> fold[trial] == one)))
                .toList();
    }

    private static float[][][] only(float[][][] uv, int[] trials) {
        return Arrays.stream(uv)
                .map(channels -> Arrays.stream(channels)
                        .map(values -> Series.floats(trials.length, i -> values[trials[i]]))
                        .toArray(float[][]::new))
                .toArray(float[][][]::new);
    }

    private static float[][][] reordered(float[][][] uv, int[] places) {
        return Arrays.stream(uv)
                .map(channels ->
                        Arrays.stream(places).mapToObj(place -> channels[place]).toArray(float[][]::new))
                .toArray(float[][][]::new);
    }
}
