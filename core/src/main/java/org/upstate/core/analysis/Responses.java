package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.analysis.ChannelResult.Locked;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Figure.Kind;
import org.upstate.core.report.Figure.Series;
import org.upstate.core.report.Section;

/** The averages around cues and troughs: waveforms, single trials, time–frequency maps and spindle energy. */
final class Responses {
    private static final int MOST_ROWS = 120;
    private static final double[] IMAGE_S = Values.steps(-1, 3, 0.025);
    private static final Axis VOLTAGE = Axis.of("Voltage", "µV");
    private static final String CUE = "Time from the cue";
    private static final String TROUGH = "Time from the trough";

    private final Trace trace;
    private final Locks locks;
    private final ChannelResult main;
    private final List<ChannelResult> channels;
    private final Findings.Part part;

    Responses(Trace trace, Locks locks, ChannelResult main, List<ChannelResult> channels, Findings findings) {
        this.trace = trace;
        this.locks = locks;
        this.main = main;
        this.channels = channels;
        part = findings.ofEeg(locks.cuesS.isEmpty() ? Section.EVENTS : Section.EFFECTS);
    }

    void write(Scalp scalp) {
        List<Series> cued = new ArrayList<>();
        List<Series> troughs = new ArrayList<>();
        for (String condition : locks.cuesS.keySet()) {
            grids(condition);
            measures(condition);
            line(Locked.CUE_ERP, condition, cued);
            line(Locked.TROUGH_ERP, condition, troughs);
        }
        grids(null);
        line(Locked.TROUGH_ERP, null, troughs);
        part.plot(
                        "cue-average",
                        "Cue-locked average at " + main.label,
                        "Mean and standard error at 0.3–30 Hz, of the cues in the target stages that have no artefact."
                                + " Cues aimed at a phase show a wave under sham too; the response is the difference from sham.")
                .marking(0)
                .draw(Kind.LINES, Axis.of(CUE, "s", Locked.CUE_ERP.timesS()), VOLTAGE, cued);
        part.plot(
                        "trough-average",
                        "Trough-locked average at " + main.label,
                        "Mean and standard error at 0.3–30 Hz."
                                + (cued.isEmpty()
                                        ? ""
                                        : " A condition has the slow waves on which its cues fell; the others have no stimulus within 3 s."))
                .marking(0)
                .draw(Kind.LINES, Axis.of(TROUGH, "s", Locked.TROUGH_ERP.timesS()), VOLTAGE, troughs);
        images();
        maps(Locked.CUE_MORLET, new ArrayList<>(locks.cuesS.keySet()));
        List<@Nullable String> withUncued = new ArrayList<>(locks.cuesS.keySet());
        withUncued.add(null);
        maps(Locked.TROUGH_HANNING, withUncued);
        energy(scalp, Locked.SLOW_SPINDLE_ENERGY, "Slow", "9–12");
        energy(scalp, Locked.FAST_SPINDLE_ENERGY, "Fast", "12–15");
    }

    private void grids(@Nullable String condition) {
        for (Locked kind : Locked.values()) {
            part.grid(
                    kind.name().toLowerCase(Locale.ROOT),
                    condition,
                    kind.unit,
                    ChannelResult.gather(channels, kind, condition),
                    kind.hz(),
                    kind.timesS());
        }
    }

    private void measures(String condition) {
        int trials = main.average(Locked.CUE_ERP, condition).trials();
        if (trials == 0) {
            part.notice("No cue of the condition " + condition
                    + " lies in the target stages with 5 s of clean signal around it, so it has no averages.");
        }
        part.measure("trials", "Cues in the averages", "", condition, trials);
        part.measure(
                "evoked_trough",
                "Mean voltage 0.45–0.65 s after the cue",
                "µV",
                condition,
                window(Locked.CUE_ERP, condition, 0.45, 0.65, 0, 0));
        part.measure(
                "evoked_peak",
                "Mean voltage 0.85–1.15 s after the cue",
                "µV",
                condition,
                window(Locked.CUE_ERP, condition, 0.85, 1.15, 0, 0));
        part.measure(
                "evoked_theta",
                "4–8 Hz power 0.3–0.8 s after the cue",
                "dB",
                condition,
                window(Locked.CUE_MORLET, condition, 0.3, 0.8, 4, 8));
        part.measure(
                "evoked_sigma",
                "12–15 Hz power 1–1.6 s after the cue",
                "dB",
                condition,
                window(Locked.CUE_MORLET, condition, 1, 1.6, 12, 15));
        part.measure(
                "trough_trials",
                "Cued slow waves in the averages",
                "",
                condition,
                main.average(Locked.TROUGH_ERP, condition).trials());
        part.measure(
                "slow_wave_peak",
                "Mean voltage 0.32–0.64 s after the trough",
                "µV",
                condition,
                window(Locked.TROUGH_ERP, condition, 0.32, 0.64, 0, 0));
        part.measure(
                "slow_wave_sigma",
                "12–17 Hz power 0.25–0.4 s after the trough",
                "%",
                condition,
                window(Locked.TROUGH_HANNING, condition, 0.25, 0.4, 12, 17));
        part.measure(
                "slow_spindle_energy",
                "Slow spindle energy",
                "z·s",
                condition,
                main.average(Locked.SLOW_SPINDLE_ENERGY, condition).mean()[0]);
        part.measure(
                "fast_spindle_energy",
                "Fast spindle energy",
                "z·s",
                condition,
                main.average(Locked.FAST_SPINDLE_ENERGY, condition).mean()[0]);
    }

    private double window(Locked kind, String condition, double fromS, double untilS, double lowHz, double highHz) {
        double[] cells = main.average(kind, condition).mean();
        double[] timesS = kind.timesS();
        double[] hz = kind.hz();
        return Values.mean(IntStream.range(0, cells.length)
                .filter(i -> timesS[i % timesS.length] >= fromS && timesS[i % timesS.length] <= untilS)
                .filter(i -> hz.length == 0 || (hz[i / timesS.length] >= lowHz && hz[i / timesS.length] <= highHz))
                .mapToDouble(i -> cells[i])
                .toArray());
    }

    private String name(@Nullable String condition) {
        return condition != null ? condition : trace.night.stimuli.isEmpty() ? "slow waves" : "no stimulus";
    }

    private void line(Locked kind, @Nullable String condition, List<Series> lines) {
        Average average = main.average(kind, condition);
        if (average.trials() > 0) {
            lines.add(average.series(name(condition) + " (" + average.trials() + ")"));
        }
    }

    /** One colour scale for all conditions, so that their maps can be compared by eye. */
    private static Axis sharedScale(String label, String unit, Stream<double[]> maps) {
        double[] sizes = maps.flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .map(Math::abs)
                .sorted()
                .toArray();
        double most = sizes.length == 0 ? 1 : sizes[(int) (0.995 * (sizes.length - 1))];
        return Axis.of(label, unit, -most, most);
    }

    private void images() {
        int most = locks.cuesS.values().stream().mapToInt(List::size).max().orElse(0);
        int each = Math.max(1, (most + MOST_ROWS - 1) / MOST_ROWS);
        Map<String, double[]> images = new LinkedHashMap<>();
        locks.cuesS.forEach((condition, cuesS) ->
                images.put(condition, image(ChannelResult.usable(trace, cuesS, Locked.CUE_ERP), each)));
        Axis scale = sharedScale("Voltage", "µV", images.values().stream());
        images.forEach((condition, cells) -> part.plot(
                        "trials-" + condition,
                        "Single trials at " + main.label + ": " + condition,
                        "In order of time, from the bottom up."
                                + (each > 1 ? " Each row is the mean of " + each + " cues." : ""))
                .marking(0)
                .map(
                        Kind.SIGNED_MAP,
                        Axis.of(CUE, "s", IMAGE_S),
                        Axis.of(
                                "Cue",
                                "number",
                                IntStream.range(0, cells.length / IMAGE_S.length)
                                        .mapToDouble(row -> 1 + row * each)
                                        .toArray()),
                        scale,
                        cells));
    }

    private double[] image(List<Double> cuesS, int each) {
        return IntStream.range(0, (cuesS.size() + each - 1) / each)
                .mapToObj(row -> cuesS.subList(row * each, Math.min(cuesS.size(), (row + 1) * each)))
                .flatMapToDouble(some ->
                        Arrays.stream(Average.of(some, IMAGE_S.length, atS -> trace.epoch(atS, IMAGE_S))
                                .mean()))
                .map(uv -> Math.rint(uv * 10) / 10)
                .toArray();
    }

    private void maps(Locked kind, List<? extends @Nullable String> conditions) {
        boolean morlet = kind == Locked.CUE_MORLET;
        Axis scale = sharedScale(
                "Change in power",
                kind.unit,
                conditions.stream()
                        .map(condition -> main.average(kind, condition).mean()));
        for (String condition : conditions) {
            Average average = main.average(kind, condition);
            String method = morlet
                    ? " cues. Morlet wavelets, against the mean from 1 to 0.3 s before the cue."
                    : " slow waves. Hanning tapers of 5 cycles, against the mean of the whole window.";
            part.plot(
                            (morlet ? "morlet-" : "hanning-") + name(condition),
                            "Power around the " + (morlet ? "cue" : "trough") + " at " + main.label + ": "
                                    + name(condition),
                            average.trials() + method)
                    .marking(0)
                    .map(
                            Kind.SIGNED_MAP,
                            Axis.of(morlet ? CUE : TROUGH, "s", kind.timesS()),
                            Axis.of("Frequency", "Hz", kind.hz()),
                            scale,
                            average.mean());
        }
    }

    private void energy(Scalp scalp, Locked kind, String word, String band) {
        Map<String, ToDoubleFunction<ChannelResult>> heads = new LinkedHashMap<>();
        locks.cuesS
                .keySet()
                .forEach(condition -> heads.put(
                        condition, channel -> channel.average(kind, condition).mean()[0]));
        scalp.draw(
                part.plot(
                        word + "-spindle-energy",
                        word + " spindle energy after cues",
                        "The area under the envelope of z-scored " + band
                                + " Hz, for 1 s from the onset of the next up-state."),
                Axis.of("Energy", kind.unit),
                heads);
    }
}
