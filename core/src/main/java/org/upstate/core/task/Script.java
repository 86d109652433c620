package org.upstate.core.task;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Collects a sitting's steps. An instruction or a rest stands before the step that is added next. */
final class Script {
    private final List<Step> steps = new ArrayList<>();
    private final Map<String, Object> pending = new LinkedHashMap<>();
    private final String ownInstructions;
    private final double readyMs;

    Script(Settings settings) {
        ownInstructions = settings.text(Settings.INSTRUCTIONS);
        readyMs = settings.ms(Settings.READY);
    }

    /** The first step waits for the scanner's key. */
    void awaitTrigger(String key) {
        pending.put("triggerKey", key);
    }

    void instruct(String text) {
        pending.put("instructions", ownInstructions.isEmpty() ? text : ownInstructions);
        pending.put("readyMs", readyMs);
    }

    void rest(double restMs, boolean withFeedback) {
        if (!steps.isEmpty()) {
            pending.put("restMs", restMs);
            pending.put("restFeedback", withFeedback);
        }
    }

    Draft add(String module, int block, String item) {
        Step step = new Step(block, item, new LinkedHashMap<>(), new ArrayList<>(), new LinkedHashMap<>(pending));
        pending.clear();
        steps.add(step);
        return new Draft(step).show("module", module);
    }

    List<Step> steps() {
        return steps;
    }

    static <T> List<T> shuffled(Collection<T> things, Random random) {
        List<T> copy = new ArrayList<>(things);
        Collections.shuffle(copy, random);
        return copy;
    }

    /** A step that is still being described. */
    record Draft(Step step) {
        Draft show(String name, @Nullable Object value) {
            if (value != null) {
                step.screen().put(name, value);
            }
            return this;
        }

        Draft level(String factor, String level) {
            step.levels().put(factor, level);
            return this;
        }

        Draft right(String answer) {
            step.answers().add(answer);
            return this;
        }

        /** The browser passes over the step if its item's last so many answers were right. */
        Draft untilLearned(int inARow) {
            return show("item", step.item()).show("learnedAfter", step.block() > inARow ? inARow : null);
        }
    }
}
