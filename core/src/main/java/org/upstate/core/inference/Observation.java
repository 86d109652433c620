package org.upstate.core.inference;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One number of one participant.
 *
 * @param source a task's name, {@link #NIGHT} or {@link #PARTICIPANT}
 * @param levels what it is restricted to, such as a condition or a hand; with none it covers the whole sitting or night
 * @param context where it belongs, such as its visit, phase, arm and the design's factors
 * @param value null when it is missing, and then {@code missing} says why
 * @param excluded why its night does not meet the design's inclusion rules, if it does not
 */
public record Observation(
        String participant,
        String source,
        String measure,
        Map<String, String> levels,
        Map<String, String> context,
        @Nullable Double value,
        String unit,
        @Nullable String missing,
        @Nullable String excluded) {
    /** The source of sleep and stimulation measures. */
    public static final String NIGHT = "Night";
    /** The source of numeric screening answers. */
    public static final String PARTICIPANT = "Participant";

    public static final String ARM = "arm";
    public static final String SITE = "site";

    /** Its level of a factor, whether that restricts it or places it; null if it has none. */
    public @Nullable String level(String factor) {
        return levels.containsKey(factor) ? levels.get(factor) : context.get(factor);
    }
}
