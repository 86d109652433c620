package org.upstate.core.inference;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.upstate.core.report.Grid;

/**
 * One of a night's results by channel, frequency and time.
 *
 * @param context and {@code excluded} are as for an {@link Observation}
 */
public record NightMap(
        String participant,
        Map<String, String> context,
        @Nullable String excluded,
        Grid grid) {
    private static final String CONDITION = "condition";
    /** The condition of the slow waves that had no stimulus near them. */
    public static final String UNCUED = "no stimulus";

    /** Whether the question could use it; a grid that it cannot need not be kept. */
    public boolean serves(AnalysisPlan.EegQuestion question) {
        AnalysisPlan.Comparison factor = question.factor();
        boolean named = question.where().containsKey(CONDITION) || factor.name().equals(CONDITION);
        return grid.name().equals(question.map())
                && factor.levels().contains(level(factor.name()))
                && question.where().entrySet().stream()
                        .allMatch(wanted -> wanted.getValue().equals(level(wanted.getKey())))
                && (named || grid.condition() != null || !grid.name().startsWith("trough_"));
    }

    String level(String factor) {
        return factor.equals(CONDITION)
                ? Objects.requireNonNullElse(grid.condition(), UNCUED)
                : context.getOrDefault(factor, "");
    }
}
