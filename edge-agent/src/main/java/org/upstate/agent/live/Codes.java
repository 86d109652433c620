package org.upstate.agent.live;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.core.protocol.Condition;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;

/** The number that a trigger box sends for each stimulus: from 1, in the order in which the protocol names them. */
final class Codes {
    private static final int HIGHEST = 255;

    private final Map<String, Integer> byName = new LinkedHashMap<>();

    Codes(Protocol protocol) {
        for (Condition condition : protocol.conditions()) {
            if (condition.givesCurrent()) {
                add(name(condition.name(), null));
            }
            condition.items().forEach(sound -> add(name(condition.name(), sound.name())));
        }
    }

    int of(Event stimulus) {
        return byName.getOrDefault(name(stimulus), HIGHEST);
    }

    Map<String, Integer> table() {
        return byName;
    }

    static String name(Event stimulus) {
        return name(String.valueOf(stimulus.condition()), stimulus.item());
    }

    private static String name(String condition, @Nullable String item) {
        return item == null ? Event.BURST + " " + condition : Event.CUE + " " + condition + " " + item;
    }

    private void add(String name) {
        byName.putIfAbsent(name, Math.min(HIGHEST, byName.size() + 1));
    }
}
