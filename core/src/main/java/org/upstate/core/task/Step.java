package org.upstate.core.task;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;
import org.upstate.core.protocol.Unit;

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
            boolean right = response != null && answers.stream().anyMatch(answer -> matches(answer, response));
            values.put(Trial.CORRECT, right ? 1.0 : 0.0);
        }
        if (place != null && screen.get("x") instanceof Number x && screen.get("y") instanceof Number y) {
            values.put("x", place.get(0));
            values.put("y", place.get(1));
            values.put(Trial.ERROR, Math.hypot(place.get(0) - x.doubleValue(), place.get(1) - y.doubleValue()));
        }
        return new Trial(number, block, item, levels, response, values);
    }

    /** Only words are compared loosely: the choices + and −, or the numbers 1.5 and 15, differ in punctuation alone. */
    private boolean matches(String answer, String response) {
        Object reply = screen.getOrDefault("reply", Design.Reply.TEXT.name());
        Optional<Double> number = Unit.NONE.parse(answer);
        if (number.isPresent() && !reply.equals(Design.Reply.CHOICE.name())) {
            return number.equals(Unit.NONE.parse(response));
        }
        return (reply.equals(Design.Reply.TEXT.name()) && !plain(answer).isEmpty())
                ? plain(answer).equals(plain(response))
                : answer.equals(response);
    }

    /** Case, accents, spaces and punctuation do not count. The runner's {@code typing.js} does the same. */
    static String plain(String typed) {
        return Normalizer.normalize(typed, Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}]", "");
    }
}
