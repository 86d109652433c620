package org.upstate.core.task;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The scores of imported results that are of no known kind: each measure's mean and median, and the mean's change. */
final class Summaries {
    private static final String NO_VALUE = "no row has a value";

    private Summaries() {}

    static void score(Sheet sheet, Map<String, String> units, Paradigm.Evidence evidence) {
        Map<Map<String, String>, List<Trial>> cells = new LinkedHashMap<>();
        cells.put(Map.of(), evidence.trials());
        Trial.by(evidence.trials(), trial -> new TreeMap<>(trial.levels()).toString())
                .values()
                .forEach(trials -> cells.putIfAbsent(trials.get(0).levels(), trials));
        Map<String, String> scored = new TreeMap<>(units);
        if (units.containsKey(Trial.TRIGGER) && units.containsKey(Trial.ONSET)) {
            List.of(Trial.TRIGGER, Trial.ONSET).forEach(scored::remove);
        }
        scored.forEach((measure, unit) -> {
            Map<Map<String, String>, Map<String, Figure>> changes = new LinkedHashMap<>();
            cells.forEach((levels, trials) -> {
                Figure mean = Figure.mean(trials, measure, NO_VALUE);
                sheet.add("mean " + measure, unit, levels, mean);
                sheet.add("median " + measure, unit, levels, Figure.median(Trial.values(trials, measure), NO_VALUE));
                if (levels.isEmpty()) {
                    sheet.add("missing " + measure, "count", Figure.of(trials.size() - mean.count(), trials.size()));
                }
                if (evidence.phase().followsSleep()) {
                    List<Trial> before = Trial.where(
                            evidence.before(),
                            trial -> levels.isEmpty() || trial.levels().equals(levels));
                    Figure change = mean.minus(Figure.mean(
                            before, measure, before.isEmpty() ? Sheet.NO_BEFORE : NO_VALUE + " before sleep"));
                    sheet.add(measure + " change", unit, levels, change);
                    Map<String, String> others = new TreeMap<>(levels);
                    String condition = others.remove(Score.CONDITION);
                    if (condition != null) {
                        changes.computeIfAbsent(others, unused -> new TreeMap<>())
                                .put(condition, change);
                    }
                }
            });
            changes.forEach((others, conditions) -> sheet.contrasts(measure + " change", unit, others, conditions));
            if (evidence.trials().stream().anyMatch(trial -> trial.block() > 0)) {
                sheet.byBlock(
                        "mean " + measure,
                        unit,
                        Map.of(),
                        evidence.trials(),
                        trials -> Figure.mean(trials, measure, NO_VALUE));
            }
        });
    }
}
