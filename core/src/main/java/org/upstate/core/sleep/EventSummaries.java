package org.upstate.core.sleep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.sleep.NightOutcome.Spread;
import org.upstate.core.sleep.NightOutcome.StageSpan;
import org.upstate.core.sleep.NightOutcome.Timing;

/** The parts of an outcome that need the events alone. Events come in order of onset. */
final class EventSummaries {
    private static final int MAX_BINS = 30;

    private EventSummaries() {}

    static List<StageSpan> stages(List<Event> events, double durationS) {
        List<Event> changes = ofType(events, Event.STAGE);
        List<StageSpan> spans = new ArrayList<>();
        for (int i = 0; i < changes.size(); i++) {
            Event change = changes.get(i);
            double endS = Math.min(
                    durationS, i + 1 < changes.size() ? changes.get(i + 1).onsetS() : durationS);
            Stage stage = Arrays.stream(Stage.values())
                    .filter(known -> known.name().equals(change.item()))
                    .findFirst()
                    .orElse(null);
            if (endS > change.onsetS()) {
                spans.add(new StageSpan(change.onsetS(), endS - change.onsetS(), stage, change.reason() == null));
            }
        }
        return spans;
    }

    static Map<String, Integer> withheld(List<Event> events) {
        Map<String, Integer> counts = new TreeMap<>();
        for (Event event : ofType(events, Event.WITHHELD)) {
            counts.merge(Objects.requireNonNullElse(event.reason(), "unknown"), 1, Integer::sum);
        }
        Map<String, Integer> commonestFirst = new LinkedHashMap<>();
        counts.entrySet().stream()
                .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
                .forEachOrdered(entry -> commonestFirst.put(entry.getKey(), entry.getValue()));
        return commonestFirst;
    }

    static @Nullable Timing timing(List<Event> stimuli) {
        if (stimuli.isEmpty()) {
            return null;
        }
        return new Timing(
                spreadMs(stimuli.stream().mapToDouble(cue -> cue.onsetS() - cue.decidedS())),
                spreadMs(stimuli.stream().mapToDouble(cue -> Math.abs(cue.onsetS() - cue.plannedS()))));
    }

    private static Spread spreadMs(DoubleStream seconds) {
        // To the microsecond, so that rounding in a subtraction does not split equal values between two bins.
        double[] ms = seconds.map(s -> Math.round(s * 1e6) / 1e3).sorted().toArray();
        double max = ms[ms.length - 1];
        double width = 1;
        for (int step = 0; (max - ms[0]) / width > MAX_BINS; step++) {
            width *= step % 3 == 1 ? 2.5 : 2;
        }
        double first = Math.floor(ms[0] / width) * width;
        int[] counts = new int[(int) ((max - first) / width) + 1];
        for (double value : ms) {
            counts[(int) ((value - first) / width)]++;
        }
        List<Integer> bins = Arrays.stream(counts).boxed().toList();
        return new Spread(ms[0], percentile(ms, 0.5), percentile(ms, 0.95), max, first, width, bins);
    }

    private static double percentile(double[] sorted, double share) {
        return sorted[(int) Math.ceil(share * sorted.length) - 1];
    }

    private static List<Event> ofType(List<Event> events, String type) {
        return events.stream().filter(event -> event.type().equals(type)).toList();
    }
}
