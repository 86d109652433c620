package org.upstate.agent.calibrate;

import java.util.List;

/**
 * One thing learned from a habituation night.
 *
 * @param note what was measured, or why it could not be
 * @param settings protocol overrides, as {@code --set} takes them; empty when it could not be measured
 */
public record Measurement(String note, List<String> settings) {
    static Measurement none(String why) {
        return new Measurement(why, List.of());
    }
}
