package org.upstate.core.design;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One thing that a participant can be allocated: an order of arms, and an order of each factor's levels.
 *
 * @param factors in the design's order
 */
public record Cell(List<Design.Arm> arms, Map<String, List<Design.Level>> factors) {
    /** The name under which the arms stand beside the factors. */
    public static final String ARM = "arm";

    private static final String THEN = " > ";

    /** The full factorial. An allocation is stored as a place in this list, so its order never changes. */
    public static List<Cell> all(Design design) {
        List<Cell> cells = new ArrayList<>();
        if (!design.arms().isEmpty()) {
            sequences(design.armOrder(), design.arms()).forEach(arms -> cells.add(new Cell(arms, Map.of())));
        }
        List<Cell> crossed = cells;
        for (Design.Factor factor : design.factors()) {
            List<List<Design.Level>> sequences = sequences(factor.order(), factor.levels());
            crossed = crossed.stream()
                    .flatMap(cell -> sequences.stream().map(levels -> cell.with(factor.name(), levels)))
                    .toList();
        }
        return crossed;
    }

    /** The arm of a period, counted from 1. */
    public Design.Arm arm(int period) {
        return at(arms, period);
    }

    /** The protocol overrides of the factors' levels in a period. */
    public List<String> settings(int period) {
        return factors.values().stream()
                .flatMap(levels -> at(levels, period).settings().stream())
                .toList();
    }

    /** Each factor's level in a period. */
    public Map<String, String> levels(int period) {
        Map<String, String> levels = new LinkedHashMap<>();
        factors.forEach((name, order) -> levels.put(name, at(order, period).name()));
        return levels;
    }

    /** The arms and then each factor, in words such as {@code verum > sham}. */
    public Map<String, String> labels() {
        Map<String, String> labels = new LinkedHashMap<>();
        labels.put(ARM, arms.stream().map(Design.Arm::name).collect(Collectors.joining(THEN)));
        factors.forEach((name, levels) ->
                labels.put(name, levels.stream().map(Design.Level::name).collect(Collectors.joining(THEN))));
        return labels;
    }

    private Cell with(String factor, List<Design.Level> levels) {
        Map<String, List<Design.Level>> more = new LinkedHashMap<>(factors);
        more.put(factor, levels);
        return new Cell(arms, more);
    }

    private static <T> T at(List<T> sequence, int period) {
        return sequence.get(sequence.size() == 1 ? 0 : period - 1);
    }

    private static <T> List<List<T>> sequences(Design.Order order, List<T> levels) {
        return Orders.of(order, levels.size()).stream()
                .map(places -> places.stream().map(levels::get).toList())
                .toList();
    }
}
