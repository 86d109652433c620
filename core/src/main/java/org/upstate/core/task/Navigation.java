package org.upstate.core.task;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Route times from a navigation task that other software runs (Shimizu et al. 2018). */
final class Navigation implements Paradigm {
    private static final String TIME = "route time";

    @Override
    public List<String> defaults() {
        return List.of();
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {}

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        sheet.byItem(
                TIME,
                "s",
                Map.of(),
                Sheet.each(
                        Trial.by(evidence.trials(), Trial::item),
                        trials -> Figure.mean(trials, Trial.TIME, "the route has no time")));
    }

    /** Each route's time over that route's mean, in which each participant counts once. */
    @Override
    public UnaryOperator<List<Score>> pool(Collection<List<Score>> everyone) {
        Map<String, List<Figure>> times = new HashMap<>();
        for (List<Score> scores : everyone) {
            Sheet.items(scores, TIME).values().stream()
                    .flatMap(List::stream)
                    .collect(Collectors.groupingBy(Sheet::item, Collectors.mapping(Score::figure, Collectors.toList())))
                    .forEach((route, own) -> times.computeIfAbsent(route, unused -> new ArrayList<>())
                            .add(Figure.mean(own)));
        }
        Map<String, Figure> means = Sheet.each(times, Figure::mean);
        return own -> {
            List<Score> more = new ArrayList<>();
            for (List<Score> routes : Sheet.items(own, TIME).values()) {
                Map<String, Figure> normalised = new TreeMap<>();
                for (Score route : routes) {
                    Figure mean = means.getOrDefault(Sheet.item(route), Figure.none(Sheet.NO_TRIALS));
                    normalised.put(
                            Sheet.item(route),
                            mean.count() < 2
                                    ? Figure.none("fewer than two participants who count have a time for the route")
                                    : route.figure().with(mean, (time, usual) -> time / usual));
                }
                Sheet sheet = Sheet.beside(routes);
                sheet.byItem("normalised route time", "ratio", Map.of(), normalised);
                more.addAll(sheet.scores());
            }
            return more;
        };
    }
}
