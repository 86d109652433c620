package org.upstate.core.report;

import org.jspecify.annotations.Nullable;

/**
 * One number of a night.
 *
 * @param name the same in every night, such as {@code spindle_density}; with the condition, it is unique in a report
 * @param condition that of the stimuli it describes; null for the whole night
 * @param value null when it cannot be had, such as the latency of a stage that never came
 * @param revealsArm whether it could tell sham from stimulation
 */
public record Measure(
        String name,
        Section section,
        String label,
        String unit,
        @Nullable String condition,
        @Nullable Double value,
        boolean revealsArm) {

    public Measure {
        value = value == null ? null : Numbers.round(value, 7);
    }

    /** The value for reading, without its unit. */
    public String text() {
        return name.endsWith("_p") && value != null && value < 0.001 ? "< 0.001" : Numbers.brief(value);
    }
}
