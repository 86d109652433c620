package org.upstate.agent.loop;

import java.util.Locale;

/** Why the gate is closed, a stimulus was withheld, or stimulation stopped. */
public enum Reason {
    // The gate.
    STOPPED,
    PAUSED,
    STALE,
    MISSING,
    FLAT,
    CLIPPED,
    AMPLITUDE,
    BLANKING,
    WARMING_UP,
    UNSCORED,
    STAGE,
    AROUSAL,
    SETTLING,
    SLOW_WAVE_POWER,

    // One stimulus.
    SPACING,
    SPINDLE,
    NO_SPINDLE,
    BALANCE,
    NOT_ARMED,
    CEILING,
    LATE,

    // The night.
    DOSE,
    TIME,
    COUNT,
    FINISHED,
    AROUSALS,
    SUPPRESSION,
    FORBIDDEN,
    FAULT,

    // One cue, under the experimental predictor.
    UNLIKELY,
    PREDICTOR_UNREADY;

    private final String word = name().toLowerCase(Locale.ROOT);

    /** As files and the link spell it. */
    public String word() {
        return word;
    }
}
