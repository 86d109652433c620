package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.upstate.core.analysis.WaveSummary.Quantity;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Figure.Kind;
import org.upstate.core.report.Figure.Series;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Section;

/** Spindles, slow waves and their coupling, by stage, channel and block. */
final class WaveReport {
    private static final double SLOW_BELOW_HZ = 12.5;
    private static final int PETALS = 24;

    private final Night night;
    private final ChannelResult main;
    private final List<ChannelResult> channels;
    private final Findings.Part part;
    private final BitSet nrem;

    WaveReport(Night night, ChannelResult main, List<ChannelResult> channels, Findings findings) {
        this.night = night;
        this.main = main;
        this.channels = channels;
        part = findings.ofEeg(Section.EVENTS);
        nrem = night.in(Stage.N2, Stage.N3);
    }

    /** A rose of some phases. */
    static void rose(Findings.Part.Plot plot, String what, double[] phasesDeg) {
        double[] shares = new double[PETALS];
        for (double phaseDeg : phasesDeg) {
            shares[(int) Math.round(phaseDeg * PETALS / 360) % PETALS] += 100.0 / phasesDeg.length;
        }
        if (phasesDeg.length > 0) {
            plot.draw(
                    Kind.ROSE,
                    Axis.of("Phase", "°", Values.steps(0, 360 - 360.0 / PETALS, 360.0 / PETALS)),
                    Axis.of(what, "%"),
                    List.of(Series.of("", shares)));
        }
    }

    void write(Scalp scalp) {
        WaveSummary whole = WaveSummary.of(night, main.waves, nrem);
        Map<ChannelResult, WaveSummary> byChannel = new LinkedHashMap<>();
        channels.forEach(channel -> byChannel.put(channel, WaveSummary.of(night, channel.waves, nrem)));
        for (Quantity quantity : WaveSummary.QUANTITIES) {
            part.measure(
                    quantity.name(),
                    quantity.label(),
                    quantity.unit(),
                    null,
                    quantity.of().applyAsDouble(whole));
            grid(quantity, null, byChannel);
        }
        for (Stage stage : List.of(Stage.N2, Stage.N3)) {
            WaveSummary some = WaveSummary.of(night, main.waves, night.in(stage));
            String suffix = "_" + stage.name().toLowerCase(Locale.ROOT);
            part.measure(
                    "spindle_density" + suffix, "Spindle density in " + stage, "/min", null, some.spindleDensity());
            part.measure(
                    "slow_wave_density" + suffix,
                    "Slow-wave density in " + stage,
                    "/min",
                    null,
                    some.slowWaveDensity());
        }
        throughTheNight();
        maps(scalp, byChannel);
        double[] phasesDeg = whole.coupledPhasesDeg();
        rose(
                part.plot(
                        "coupling",
                        "Slow-wave phase at spindle peaks",
                        "The " + phasesDeg.length + " spindles at " + main.label
                                + " that peak within a slow wave. Fast spindles usually gather near the up-state's peak."),
                "Spindles",
                phasesDeg);
        Map<String, BitSet> stages = new LinkedHashMap<>(Map.of("N2 and N3", nrem));
        if (night.options.spindles() == AnalysisOptions.Method.YASA) {
            stages.put("N1", night.in(Stage.N1));
        }
        stages.put("N2", night.in(Stage.N2));
        stages.put("N3", night.in(Stage.N3));
        table("waves-by-stage", "By channel and stage", "Stage", stages);
        Map<String, BitSet> blocks = blocks();
        blocks.forEach((name, mask) -> {
            Map<ChannelResult, WaveSummary> inBlock = new LinkedHashMap<>();
            channels.forEach(channel -> inBlock.put(channel, WaveSummary.of(night, channel.waves, mask)));
            WaveSummary.QUANTITIES.forEach(quantity -> grid(quantity, name, inBlock));
        });
        table(
                "waves-by-block",
                blocks.isEmpty() ? "By channel and hour" : "By channel and block",
                "Block",
                blocks.isEmpty() ? hours() : blocks);
    }

    private void grid(Quantity quantity, @Nullable String block, Map<ChannelResult, WaveSummary> byChannel) {
        Map<String, Average> values = new LinkedHashMap<>();
        byChannel.forEach((channel, some) -> values.put(
                channel.label,
                new Average(some.minutes() > 0 ? 1 : 0, quantity.of().applyAsDouble(some))));
        part.grid(quantity.name(), block, quantity.unit(), values, new double[0], new double[0]);
    }

    private void throughTheNight() {
        int count = (int) Math.max(1, Math.min(96, night.durationS() / 120));
        double halfS = night.durationS() / count / 2;
        List<WaveSummary> parts = new ArrayList<>();
        for (double middleS : night.parts(count)) {
            BitSet mask = new BitSet();
            night.mark(mask, middleS - halfS, middleS + halfS);
            mask.and(nrem);
            WaveSummary some = WaveSummary.of(night, main.waves, mask);
            parts.add(some.minutes() < 0.5 ? new WaveSummary(0, List.of(), List.of()) : some);
        }
        part.plot("density", "Density through the night at " + main.label, "In each minute of clean N2 and N3.")
                .draw(
                        Kind.BARS,
                        night.axis(night.parts(count)),
                        Axis.of("Density", "/min"),
                        List.of(
                                Series.of(
                                        "Slow waves",
                                        parts.stream()
                                                .mapToDouble(WaveSummary::slowWaveDensity)
                                                .toArray()),
                                Series.of(
                                        "Spindles",
                                        parts.stream()
                                                .mapToDouble(WaveSummary::spindleDensity)
                                                .toArray())));
    }

    private void maps(Scalp scalp, Map<ChannelResult, WaveSummary> byChannel) {
        Axis density = Axis.of("Density", "/min");
        for (boolean slow : List.of(true, false)) {
            String word = slow ? "Slow" : "Fast";
            String caption =
                    slow ? "Under 12.5 Hz, and usually frontal." : "From 12.5 Hz up, and usually central and parietal.";
            scalp.draw(
                    part.plot(word + "-spindle-map", word + " spindles by channel", caption),
                    density,
                    Map.of("", channel -> {
                        WaveSummary some = Objects.requireNonNull(byChannel.get(channel));
                        return (double) some.spindles().stream()
                                        .filter(spindle -> (spindle.frequencyHz() < SLOW_BELOW_HZ) == slow)
                                        .count()
                                / some.minutes();
                    }));
        }
        scalp.draw(
                part.plot("slow-wave-map", "Slow waves by channel", "In clean N2 and N3."),
                density,
                Map.of(
                        "",
                        channel ->
                                Objects.requireNonNull(byChannel.get(channel)).slowWaveDensity()));
    }

    /** The N2 and N3 of the protocol's blocks, with those of one name together. */
    private Map<String, BitSet> blocks() {
        List<Event> starts = night.events.stream()
                .filter(event -> event.type().equals(Event.BLOCK))
                .toList();
        Map<String, BitSet> blocks = new TreeMap<>();
        for (int i = 0; i < starts.size(); i++) {
            Event start = starts.get(i);
            double nextS = i + 1 < starts.size() ? starts.get(i + 1).onsetS() : stopS(start.onsetS());
            BitSet mask = blocks.computeIfAbsent(
                    Objects.requireNonNullElse(start.item(), Night.conditionOf(start)), name -> new BitSet());
            night.mark(mask, start.onsetS(), start.durationS() > 0 ? start.onsetS() + start.durationS() : nextS);
        }
        blocks.values().forEach(mask -> mask.and(nrem));
        return blocks;
    }

    private double stopS(double afterS) {
        return night.events.stream()
                .filter(event -> event.type().equals(Event.STOP) && event.onsetS() > afterS)
                .mapToDouble(Event::onsetS)
                .min()
                .orElse(night.durationS());
    }

    private Map<String, BitSet> hours() {
        Map<String, BitSet> hours = new LinkedHashMap<>();
        for (int hour = 0; hour * 3600.0 < night.durationS() && night.durationS() > 3600; hour++) {
            BitSet mask = new BitSet();
            night.mark(mask, hour * 3600.0, (hour + 1) * 3600.0);
            hours.put("hour " + (hour + 1), Values.both(mask, nrem));
        }
        return hours;
    }

    private void table(String id, String title, String heading, Map<String, BitSet> parts) {
        List<String> columns = new ArrayList<>(List.of("Channel", heading, "Clean time (min)"));
        WaveSummary.QUANTITIES.forEach(quantity ->
                columns.add(Axis.of(quantity.label(), quantity.unit()).heading()));
        List<List<String>> rows = new ArrayList<>();
        for (ChannelResult channel : channels) {
            parts.forEach((name, mask) -> {
                WaveSummary some = WaveSummary.of(night, channel.waves, mask);
                List<String> row = new ArrayList<>(Arrays.asList(channel.label, name, Numbers.text(some.minutes(), 1)));
                WaveSummary.QUANTITIES.forEach(
                        quantity -> row.add(Numbers.text(quantity.of().applyAsDouble(some), 2)));
                if (some.minutes() > 0) {
                    rows.add(row);
                }
            });
        }
        part.table(id, title, columns, rows);
    }
}
