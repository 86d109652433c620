package org.upstate.core.sleep;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Hypnogram.Span;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Measure;
import org.upstate.core.report.Section;

/**
 * A hypnogram's sleep statistics. Lights out and lights on are its start and end, and unscored time is neither sleep nor
 * wake. They are worked out from durations, so the length of an epoch plays no part.
 */
public final class SleepStatistics {
    private static final double PERSISTENT_S = 600;
    private static final double TOUCHING_S = 0.02;

    private final List<Span> spans;
    private final List<Measure> measures = new ArrayList<>();

    private SleepStatistics(Hypnogram hypnogram) {
        spans = hypnogram.spans();
        double startS = hypnogram.startS();
        double tibS = hypnogram.endS() - startS;
        List<Span> sleep =
                spans.stream().filter(span -> span.stage() != Stage.W).toList();
        double onsetS = sleep.isEmpty() ? Double.NaN : sleep.get(0).onsetS();
        double finalS =
                sleep.isEmpty() ? Double.NaN : sleep.get(sleep.size() - 1).endS();
        double sptS = sleep.isEmpty() ? 0 : finalS - onsetS;
        double tstS = totalS(span -> span.stage() != Stage.W);
        minutes("tib", "Time in bed", tibS);
        minutes("tst", "Total sleep time", tstS);
        add("se", "Sleep efficiency", "%", 100 * tstS / tibS);
        minutes("sol", "Sleep onset latency", onsetS - startS);
        minutes("waso", "Wake after sleep onset", totalS(span -> isWakeAfter(span, onsetS) && span.onsetS() < finalS));
        minutes(
                "waso_with_final_wake",
                "Wake after sleep onset, final wake included",
                totalS(span -> isWakeAfter(span, onsetS)));
        minutes("spt", "Sleep period time", sptS);
        add("sme", "Sleep maintenance efficiency", "%", 100 * tstS / sptS);
        minutes("wake", "Wake", totalS(span -> span.stage() == Stage.W));
        List<Stage> asleep = List.of(Stage.N1, Stage.N2, Stage.N3, Stage.R);
        asleep.forEach(stage -> minutes(key(stage), word(stage), totalS(span -> span.stage() == stage)));
        minutes("n2_n3", "N2 and N3", totalS(span -> span.stage().isN2OrN3()));
        minutes("unscored", "Unscored", Math.max(0, tibS - totalS(span -> true)));
        for (Stage stage : asleep) {
            add(
                    key(stage) + "_percent",
                    word(stage) + ", share of sleep",
                    "%",
                    100 * totalS(span -> span.stage() == stage) / tstS);
        }
        for (Stage stage : List.of(Stage.N2, Stage.N3, Stage.R)) {
            double firstS = spans.stream()
                    .filter(span -> span.stage() == stage)
                    .mapToDouble(Span::onsetS)
                    .min()
                    .orElse(Double.NaN);
            minutes(key(stage) + "_latency", word(stage) + " latency from sleep onset", firstS - onsetS);
        }
        minutes("persistent_sleep_latency", "Latency to 10 min of unbroken sleep", persistentS(sleep) - startS);
        int awakenings = 0;
        int shifts = 0;
        for (int i = 1; i < spans.size(); i++) {
            Span span = spans.get(i);
            if (span.stage() != spans.get(i - 1).stage() && span.onsetS() > onsetS && span.onsetS() < finalS) {
                shifts++;
                awakenings += span.stage() == Stage.W ? 1 : 0;
            }
        }
        add("awakenings", "Awakenings", "", awakenings);
        add("stage_shifts", "Changes of stage", "", shifts);
    }

    /** In minutes and percent. One that has no meaning in this night, such as the latency of an absent stage, is null. */
    public static List<Measure> of(Hypnogram hypnogram) {
        return List.copyOf(new SleepStatistics(hypnogram).measures);
    }

    private static boolean isWakeAfter(Span span, double onsetS) {
        return span.stage() == Stage.W && span.onsetS() > onsetS;
    }

    private static double persistentS(List<Span> sleep) {
        double fromS = Double.NaN;
        double untilS = Double.NEGATIVE_INFINITY;
        for (Span span : sleep) {
            fromS = span.onsetS() > untilS + TOUCHING_S ? span.onsetS() : fromS;
            untilS = span.endS();
            if (untilS - fromS >= PERSISTENT_S - TOUCHING_S) {
                return fromS;
            }
        }
        return Double.NaN;
    }

    private double totalS(Predicate<Span> which) {
        return spans.stream().filter(which).mapToDouble(Span::durationS).sum();
    }

    private static String word(Stage stage) {
        return stage == Stage.R ? "REM" : stage.name();
    }

    private static String key(Stage stage) {
        return word(stage).toLowerCase(Locale.ROOT);
    }

    private void minutes(String name, String label, double seconds) {
        add(name, label, "min", seconds / 60);
    }

    private void add(String name, String label, String unit, double value) {
        measures.add(new Measure(name, Section.SLEEP, label, unit, null, value, false));
    }
}
