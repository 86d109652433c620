package org.upstate.core.task;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One planned trial. Only its screen goes to the participant's browser.
 *
 * @param answers the responses that are right; empty when none is
 * @param screen what to show, under the names that the runner's {@code types.js} lists
 */
public record Step(
        int block, String item, Map<String, String> levels, List<String> answers, Map<String, Object> screen) {

    /** Whether the browser passes over it once its item is learned. */
    public boolean mayBeSkipped() {
        return screen.containsKey("learnedAfter");
    }

    /** The trial that this step became. A place is the two coordinates at which a picture was dropped. */
    public Trial answered(int number, @Nullable String response, @Nullable Double rtMs, @Nullable List<Double> place) {
        Map<String, Double> values = new TreeMap<>();
        if (rtMs != null) {
            values.put(Trial.RT, rtMs);
        }
        if (!answers.isEmpty()) {
            boolean right =
                    response != null && answers.stream().map(Step::plain).anyMatch(plain(response)::equals);
            values.put(Trial.CORRECT, right ? 1.0 : 0.0);
        }
        if (place != null && screen.get("x") instanceof Number x && screen.get("y") instanceof Number y) {
            values.put("x", place.get(0));
            values.put("y", place.get(1));
            values.put(Trial.ERROR, Math.hypot(place.get(0) - x.doubleValue(), place.get(1) - y.doubleValue()));
        }
        return new Trial(number, block, item, levels, response, values);
    }

    /** Case, accents, spaces and punctuation do not count. The runner's {@code typing.js} does the same. */
    static String plain(String typed) {
        return Normalizer.normalize(typed, Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}]", "");
    }
}
