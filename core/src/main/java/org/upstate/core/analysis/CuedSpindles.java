package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.upstate.core.recording.Event;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Figure.Kind;
import org.upstate.core.report.Figure.Series;
import org.upstate.core.report.Section;

/** How likely a spindle is to start after a cue, and how that depends on the last spindle. */
final class CuedSpindles {
    private static final double BIN_S = 0.5;
    private static final double[] AROUND_S = Values.steps(-1.75, 4.25, BIN_S);
    private static final double[] SINCE_CUE_S = Values.steps(0.25, 4.25, BIN_S);
    private static final double[] SINCE_SPINDLE_S = Values.steps(0.25, 9.75, BIN_S);
    private static final int LEAST_IN_A_CELL = 5;

    private CuedSpindles() {}

    static void write(Trace main, Waves waves, Locks locks, Findings findings) {
        Findings.Part part = findings.ofEeg(Section.EFFECTS);
        List<Series> lines = new ArrayList<>();
        List<Double> all = new ArrayList<>();
        locks.cuesS.forEach((condition, cuesS) -> {
            List<Double> usable = cuesS.stream()
                    .filter(atS -> main.night.covers(main.nrem, atS - Landing.BEFORE_S, atS + 4.5))
                    .toList();
            all.addAll(usable);
            Average density = Average.of(
                    usable,
                    AROUND_S.length,
                    atS -> Arrays.stream(AROUND_S)
                            .map(middleS -> perMinute(waves, atS + middleS - BIN_S / 2, BIN_S))
                            .toArray());
            lines.add(density.series(condition + " (" + usable.size() + ")"));
            part.grid("cue_spindle_density", condition, "/min", Map.of(main.label, density), new double[0], AROUND_S);
            Map<Boolean, List<Double>> split = usable.stream()
                    .collect(Collectors.partitioningBy(atS -> waves.hasSpindle(atS - Landing.BEFORE_S, atS)));
            densities(part, waves, condition, "", "", usable);
            densities(
                    part,
                    waves,
                    condition,
                    "_after_spindle",
                    ", with a spindle before it",
                    split.getOrDefault(true, List.of()));
            densities(
                    part,
                    waves,
                    condition,
                    "_after_none",
                    ", with none before it",
                    split.getOrDefault(false, List.of()));
        });
        part.plot(
                        "cue-spindles",
                        "Spindles around the cue at " + main.label,
                        "Onsets in each 0.5 s, with standard errors.")
                .marking(0)
                .draw(
                        Kind.LINES,
                        Axis.of("Time from the cue", "s", AROUND_S),
                        Axis.of("Spindle density", "/min"),
                        lines);
        double[] chances = chances(main.night, waves, all);
        part.grid(
                "spindle_chance_by_lags",
                null,
                "%",
                Map.of(main.label, new Average(all.size(), chances)),
                SINCE_SPINDLE_S,
                SINCE_CUE_S);
        part.plot(
                        "cue-lag-spindle-lag",
                        "Spindles by time since the cue and since the last spindle",
                        "The chance that one starts in each 0.5 s, for all conditions together. A cell with under 5 cases is blank.")
                .map(
                        Kind.MAP,
                        Axis.of("Time since the cue", "s", SINCE_CUE_S),
                        Axis.of("Time since the last onset", "s", SINCE_SPINDLE_S),
                        Axis.of("Chance", "%"),
                        chances);
    }

    private static void densities(
            Findings.Part part, Waves waves, String condition, String suffix, String which, List<Double> cuesS) {
        part.measure(
                "spindles_0_2s" + suffix,
                "Spindles 0–2 s after the cue" + which,
                "/min",
                condition,
                Values.mean(cuesS, atS -> perMinute(waves, atS, 2)));
        part.measure(
                "spindles_2_4s" + suffix,
                "Spindles 2–4 s after the cue" + which,
                "/min",
                condition,
                Values.mean(cuesS, atS -> perMinute(waves, atS + 2, 2)));
    }

    private static double perMinute(Waves waves, double fromS, double durationS) {
        return waves.spindlesStarting(fromS, fromS + durationS) * 60 / durationS;
    }

    /** A row for each time since the last spindle's onset. A moment belongs to the latest cue before it. */
    private static double[] chances(Night night, Waves waves, List<Double> cuesS) {
        double[] started = new double[SINCE_SPINDLE_S.length * SINCE_CUE_S.length];
        int[] cases = new int[started.length];
        for (double cueS : cuesS) {
            for (int column = 0; column < SINCE_CUE_S.length; column++) {
                double fromS = cueS + column * BIN_S;
                int last = Values.latest(waves.spindles(), Spindle::onsetS, fromS);
                if (last < 0 || Values.count(night.stimuli, Event::onsetS, cueS, fromS) > 0) {
                    continue;
                }
                double lastS = waves.spindles().get(last).onsetS();
                int row = (int) ((fromS - lastS) / BIN_S);
                if (row < SINCE_SPINDLE_S.length && night.covers(waves.clean(), lastS, fromS)) {
                    cases[row * SINCE_CUE_S.length + column]++;
                    started[row * SINCE_CUE_S.length + column] += waves.spindlesStarting(fromS, fromS + BIN_S);
                }
            }
        }
        Arrays.setAll(started, i -> cases[i] < LEAST_IN_A_CELL ? Double.NaN : 100 * started[i] / cases[i]);
        return started;
    }
}
