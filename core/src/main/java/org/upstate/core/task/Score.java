package org.upstate.core.task;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;

/**
 * One figure of one participant's sitting. It has a value, or else says why it has none.
 *
 * @param night the visit whose sleep the sitting belongs to; empty when there is none
 * @param levels what it is restricted to; with none it covers the whole sitting
 * @param count how many trials, blocks or items its last step of arithmetic drew on
 */
public record Score(
        String night,
        String visit,
        Design.Phase phase,
        String measure,
        Map<String, String> levels,
        @Nullable Double value,
        String unit,
        int count,
        @Nullable String missing) {

    public static final String ITEM = "item";
    public static final String BLOCK = "block";
    public static final String CONDITION = "condition";

    /** The level of a difference, such as {@code cued - uncued}. */
    public static final String CONTRAST = "contrast";

    Figure figure() {
        return new Figure(value, count, missing);
    }
}
