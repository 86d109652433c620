package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Figure.Kind;
import org.upstate.core.report.Figure.Series;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Section;
import org.upstate.core.sleep.SleepStatistics;

/** The report's first parts: how the night was slept, and how well it was recorded. */
final class Overview {
    private static final List<Stage> TOP_DOWN = List.of(Stage.W, Stage.R, Stage.N1, Stage.N2, Stage.N3);
    private static final int MOST_COLUMNS = 360;
    /** Up to 25 Hz. */
    private static final int SPECTROGRAM_ROWS = 99;

    private Overview() {}

    static void sleep(Night night, String source, Findings findings) {
        Findings.Part part = findings.ofRecords(Section.SLEEP);
        Hypnogram hypnogram = night.hypnogram;
        if (hypnogram.spans().isEmpty()) {
            return;
        }
        SleepStatistics.of(hypnogram).forEach(part::measure);
        TreeMap<Double, Double> changes = new TreeMap<>(Map.of(0.0, Double.NaN));
        changes.put(night.durationS(), Double.NaN);
        Hypnogram.Span last = null;
        for (Hypnogram.Span span : hypnogram.spans()) {
            boolean touches = last != null && span.onsetS() - last.endS() < 0.02;
            if (last != null && !touches) {
                changes.put(last.endS(), Double.NaN);
            }
            if (last == null || !touches || last.stage() != span.stage()) {
                changes.put(span.onsetS(), (double) TOP_DOWN.indexOf(span.stage()));
            }
            last = span;
        }
        double endS = Objects.requireNonNull(last).endS();
        changes.put(endS, Double.NaN);
        if (night.durationS() < endS
                && night.durationS() > hypnogram.spans().get(0).onsetS()) {
            changes.remove(night.durationS(), Double.NaN);
        }
        if (hypnogram.spans().get(0).onsetS() < 0 && endS > 0) {
            changes.remove(0.0, Double.NaN);
        }
        part.plot("hypnogram", "Hypnogram", source)
                .draw(
                        Kind.STAGES,
                        night.axis(changes.keySet().stream()
                                .mapToDouble(Double::doubleValue)
                                .toArray()),
                        Axis.named("Stage", TOP_DOWN.stream().map(Stage::name).toList()),
                        Axis.of("Stage", ""),
                        List.of(Series.of(
                                "",
                                changes.values().stream()
                                        .mapToDouble(Double::doubleValue)
                                        .toArray())));
    }

    static void spectrogram(Trace main, Findings findings) {
        Night night = main.night;
        int columns = (int) Math.max(1, Math.min(MOST_COLUMNS, night.durationS() / 10));
        Spectra spectra = new Spectra(main);
        double[] cells = new double[SPECTROGRAM_ROWS * columns];
        for (int column = 0; column < columns; column++) {
            double[] db = Spectra.decibels(spectra.between(
                    (int) ((long) column * night.samples / columns), (int) ((column + 1L) * night.samples / columns)));
            for (int row = 0; row < SPECTROGRAM_ROWS; row++) {
                cells[row * columns + column] = Double.isFinite(db[row]) ? Math.rint(db[row] * 10) / 10 : Double.NaN;
            }
        }
        findings.ofEeg(Section.SLEEP)
                .plot(
                        "spectrogram",
                        "Spectrogram at " + main.label,
                        "Slow waves fill the bottom in N3, and spindles draw a line near 13 Hz. Gaps are blank.")
                .map(
                        Kind.MAP,
                        night.axis(night.parts(columns)),
                        Axis.of("Frequency", "Hz", Arrays.copyOf(Spectra.HZ, SPECTROGRAM_ROWS)),
                        Axis.of("Power", "dB re 1 µV²/Hz"),
                        cells);
    }

    static void signal(Trace trace, ChannelResult main, List<ChannelResult> channels, Findings findings) {
        Night night = trace.night;
        Findings.Part part = findings.ofEeg(Section.SIGNAL);
        part.measure("artefact_percent", "Artefact in sleep, main signal", "%", null, main.artefactPercent);
        part.measure("clean_nrem", "Clean N2 and N3, main signal", "min", null, night.minutes(trace.nrem));
        part.measure(
                "slow_wave_activity",
                "Power at 0.5–4 Hz in N2 and N3",
                "µV²",
                null,
                Spectra.power(main.nremSpectrum, 0.5, 4));
        part.measure(
                "sigma_power", "Power at 11–16 Hz in N2 and N3", "µV²", null, Spectra.power(main.nremSpectrum, 11, 16));
        List<Series> lines = new ArrayList<>();
        for (Stage stage : List.of(Stage.N3, Stage.W, Stage.N1, Stage.R, Stage.N2)) {
            Map<String, Average> byChannel = new LinkedHashMap<>();
            channels.forEach(
                    channel -> byChannel.put(channel.label, Objects.requireNonNull(channel.spectra.get(stage))));
            part.grid(
                    "spectrum_" + stage.name().toLowerCase(Locale.ROOT),
                    null,
                    "µV²/Hz",
                    byChannel,
                    Spectra.HZ,
                    new double[0]);
            Average spectrum = Objects.requireNonNull(main.spectra.get(stage));
            if (spectrum.trials() > 0) {
                lines.add(Series.of(stage.name(), Spectra.decibels(spectrum.mean())));
            }
        }
        part.plot(
                        "spectra",
                        "Spectrum of each stage at " + main.label,
                        "From the time without artefact. Good N2 has a hump at 11–16 Hz.")
                .draw(Kind.LINES, Axis.of("Frequency", "Hz", Spectra.HZ), Axis.of("Power", "dB re 1 µV²/Hz"), lines);
        part.plot(
                        "artefact",
                        "Artefact in sleep, by channel",
                        "This time is left out of every threshold, density and average.")
                .draw(
                        Kind.BARS,
                        Axis.named(
                                "Channel",
                                channels.stream().map(channel -> channel.label).toList()),
                        Axis.of("Share of sleep", "%"),
                        List.of(Series.of(
                                "",
                                channels.stream()
                                        .mapToDouble(channel -> channel.artefactPercent)
                                        .toArray())));
        if (main.artefactPercent > 20) {
            part.notice(Numbers.text(main.artefactPercent, 0) + " % of sleep is artefact in " + main.label
                    + ", and is left out.");
        }
    }
}
