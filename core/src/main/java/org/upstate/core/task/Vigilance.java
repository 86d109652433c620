package org.upstate.core.task;

import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The psychomotor vigilance task: a counter starts after a random wait, and a press stops it. */
final class Vigilance implements Paradigm {
    /** The response of a press before the counter started. */
    private static final String EARLY = "early";

    private static final int BLOCK_TRIALS = 10;

    @Override
    public List<String> defaults() {
        return List.of("trials=85", "pause=2-10s", "timeout=30s", "feedback=1s", "lapse=500ms", "false_start=100ms");
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {
        script.instruct(
                "Watch the box. As soon as the counter starts, press the space bar or touch the screen. Do not press before.");
        for (int trial = 0; trial < settings.count("trials", 1, 1000); trial++) {
            script.add("vigilance", trial / BLOCK_TRIALS + 1, "counter")
                    .show("pauseMs", settings.drawMs("pause", occasion.random()))
                    .show("showMs", settings.ms("timeout"))
                    .show("feedbackMs", settings.ms("feedback"));
        }
    }

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        double soonestMs = settings.ms("false_start");
        double lapseMs = settings.ms("lapse");
        double timeoutMs = settings.ms("timeout");
        Function<List<Trial>, List<Double>> valid = trials -> trials.stream()
                .filter(trial -> !EARLY.equals(trial.response()))
                .map(trial -> trial.values().getOrDefault(Trial.RT, timeoutMs))
                .filter(rtMs -> rtMs >= soonestMs)
                .toList();
        Function<List<Trial>, Figure> median =
                trials -> Figure.median(valid.apply(trials), "every press was a false start");
        int all = evidence.trials().size();
        List<Double> rts = valid.apply(evidence.trials());
        sheet.add("median RT", "ms", median.apply(evidence.trials()));
        sheet.add(
                "lapses",
                "count",
                Figure.of((double) rts.stream().filter(rtMs -> rtMs >= lapseMs).count(), rts.size()));
        sheet.add("false starts", "count", Figure.of(all - rts.size(), all));
        sheet.byBlock("median RT", "ms", Map.of(), evidence.trials(), median);
    }
}
