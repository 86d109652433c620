package org.upstate.core.task;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;

/** The scores of one sitting, as they are written down. */
final class Sheet {
    static final String NO_TRIALS = "there are no trials";
    static final String NO_BEFORE = "the test before sleep is missing";

    private final String night;
    private final Design.Sitting sitting;
    private final Map<String, String> conditions;
    private final List<Score> scores = new ArrayList<>();

    /** @param conditions each item's, where it has one */
    Sheet(String night, Design.Sitting sitting, Map<String, String> conditions) {
        this.night = night;
        this.sitting = sitting;
        this.conditions = conditions;
    }

    /** A sheet for further scores of the sitting that these item scores come from. */
    static Sheet beside(List<Score> items) {
        Map<String, String> conditions = new HashMap<>();
        for (Score score : items) {
            String condition = score.levels().get(Score.CONDITION);
            if (condition != null) {
                conditions.put(item(score), condition);
            }
        }
        Score first = items.get(0);
        return new Sheet(first.night(), new Design.Sitting(first.visit(), first.phase()), conditions);
    }

    static String item(Score score) {
        return score.levels().getOrDefault(Score.ITEM, "");
    }

    /** The scores of single items under this measure, sitting by sitting. */
    static Map<Design.Sitting, List<Score>> items(List<Score> scores, String measure) {
        return scores.stream()
                .filter(score ->
                        score.measure().equals(measure) && score.levels().containsKey(Score.ITEM))
                .collect(Collectors.groupingBy(
                        score -> new Design.Sitting(score.visit(), score.phase()),
                        LinkedHashMap::new,
                        Collectors.toList()));
    }

    void add(String measure, String unit, Figure figure) {
        add(measure, unit, Map.of(), figure);
    }

    void add(String measure, String unit, Map<String, String> levels, Figure figure) {
        scores.add(new Score(
                night,
                sitting.visit(),
                sitting.phase(),
                measure,
                new TreeMap<>(levels),
                figure.value(),
                unit,
                figure.count(),
                figure.missing()));
    }

    /** A learning curve. */
    void byBlock(
            String measure,
            String unit,
            Map<String, String> levels,
            List<Trial> trials,
            Function<List<Trial>, Figure> score) {
        Trial.by(trials, Trial::block)
                .forEach((block, some) ->
                        add(measure, unit, and(levels, Score.BLOCK, block.toString()), score.apply(some)));
    }

    /** The mean of the items, then of each condition's, then each item. Returns the conditions' means. */
    Map<String, Figure> byItem(String measure, String unit, Map<String, String> levels, Map<String, Figure> items) {
        add(measure, unit, levels, Figure.mean(items.values()));
        Map<String, List<Figure>> grouped = new TreeMap<>();
        items.forEach((item, figure) -> {
            if (conditions.containsKey(item)) {
                grouped.computeIfAbsent(conditions.get(item), unused -> new ArrayList<>())
                        .add(figure);
            }
        });
        Map<String, Figure> means = each(grouped, Figure::mean);
        means.forEach((condition, mean) -> add(measure, unit, and(levels, Score.CONDITION, condition), mean));
        items.forEach((item, figure) ->
                add(measure, unit, and(and(levels, Score.ITEM, item), Score.CONDITION, conditions.get(item)), figure));
        return means;
    }

    /** As {@link #byItem}, with the differences between the conditions. */
    void compared(String measure, String unit, Map<String, String> levels, Map<String, Figure> items) {
        contrasts(measure, unit, levels, byItem(measure, unit, levels, items));
    }

    /** Each pair's difference: in alphabetical order, but with the uncued always subtracted. */
    void contrasts(String measure, String unit, Map<String, String> levels, Map<String, Figure> means) {
        List<Map.Entry<String, Figure>> ordered = means.entrySet().stream()
                .sorted(Comparator.comparing((Map.Entry<String, Figure> each) ->
                                each.getKey().equals(Item.UNCUED))
                        .thenComparing(Map.Entry::getKey))
                .toList();
        for (int i = 0; i < ordered.size(); i++) {
            for (Map.Entry<String, Figure> second : ordered.subList(i + 1, ordered.size())) {
                Map.Entry<String, Figure> first = ordered.get(i);
                add(
                        measure,
                        unit,
                        and(levels, Score.CONTRAST, first.getKey() + " - " + second.getKey()),
                        first.getValue().minus(second.getValue()));
            }
        }
    }

    List<Score> scores() {
        return scores;
    }

    static <T> Map<String, Figure> each(Map<String, T> groups, Function<T, Figure> score) {
        Map<String, Figure> figures = new TreeMap<>();
        groups.forEach((name, group) -> figures.put(name, score.apply(group)));
        return figures;
    }

    /** Each figure after sleep, set against its namesake before. */
    static Map<String, Figure> against(
            Map<String, Figure> after, Map<String, Figure> before, BiFunction<Figure, Figure, Figure> change) {
        Map<String, Figure> changes = new TreeMap<>();
        after.forEach((name, figure) ->
                changes.put(name, change.apply(figure, before.getOrDefault(name, Figure.none(NO_BEFORE)))));
        return changes;
    }

    static Map<String, String> and(Map<String, String> levels, String factor, @Nullable String level) {
        Map<String, String> more = new TreeMap<>(levels);
        if (level != null) {
            more.put(factor, level);
        }
        return more;
    }
}
