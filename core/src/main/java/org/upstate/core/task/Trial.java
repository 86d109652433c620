package org.upstate.core.task;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One trial as it is scored, whether the browser ran it or a file brought it.
 *
 * @param number its step from 0, or its line in the file
 * @param values a value that is missing has no entry
 */
public record Trial(
        int number,
        int block,
        String item,
        Map<String, String> levels,
        @Nullable String response,
        Map<String, Double> values) {

    /** The response time, in ms. */
    public static final String RT = "rt";

    /** 1 or 0. */
    public static final String CORRECT = "correct";

    /** A route's time, in s. */
    public static final String TIME = "time";

    /** In an imported trial: when the scanner's run began, in s. It makes the next two times on the same clock. */
    public static final String TRIGGER = "trigger";

    public static final String ONSET = "onset";
    public static final String DURATION = "duration";

    /** The distance from the right place, in px. */
    static final String ERROR = "error";

    static final String PART = "part";

    boolean is(String factor, String level) {
        return level.equalsIgnoreCase(levels.get(factor));
    }

    boolean right() {
        return values.getOrDefault(CORRECT, 0.0) == 1;
    }

    static List<Double> values(List<Trial> trials, String name) {
        return trials.stream()
                .filter(trial -> trial.values.containsKey(name))
                .map(trial -> trial.values.getOrDefault(name, 0.0))
                .toList();
    }

    static List<Trial> where(List<Trial> trials, Predicate<Trial> test) {
        return trials.stream().filter(test).toList();
    }

    static <K extends Comparable<K>> Map<K, List<Trial>> by(List<Trial> trials, Function<Trial, K> key) {
        return trials.stream().collect(Collectors.groupingBy(key, TreeMap::new, Collectors.toList()));
    }
}
