package org.upstate.core.recording;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened in a night. Times are seconds from the first sample, and every number is finite.
 *
 * @param type one of the constants here; readers keep types that they do not know
 * @param onsetS when it started
 * @param decidedS the time of the last sample that the decision used
 * @param plannedS when it was meant to start; the onset, for anything but a stimulus
 * @param values further figures, each with its unit in its name
 */
public record Event(
        String type,
        double onsetS,
        double durationS,
        double decidedS,
        double plannedS,
        @Nullable String condition,
        @Nullable String item,
        @Nullable String reason,
        Map<String, Double> values) {

    /** A sound. Sham nights have the same cues, played at no volume. */
    public static final String CUE = "cue";
    /** A burst of current. */
    public static final String BURST = "burst";
    /** A stimulus that a trigger asked for and the interlock refused; the reason says why. */
    public static final String WITHHELD = "withheld";
    /** A spindle, as the live detector saw it. */
    public static final String SPINDLE = "spindle";
    /** A slow wave, confirmed by looking back. */
    public static final String SLOW_WAVE = "slow_wave";
    /** A change of stage or gate. The item is the stage, if known. The reason is why the gate is closed, if it is. */
    public static final String STAGE = "stage";
    /** Samples that never arrived. */
    public static final String GAP = "gap";
    /** A technician's command, named by the item. */
    public static final String COMMAND = "command";
    /** Something that a technician wrote down, which is the reason. */
    public static final String NOTE = "note";
    /** The start of a biocalibration, named by the item. */
    public static final String BIOCAL = "biocal";
    /** Something began to need a person. The item is {@code lead}, {@code amplifier} or {@code output}; the reason says what. */
    public static final String ALARM = "alarm";
    /** The start of a protocol's block, named by the item. */
    public static final String BLOCK = "block";
    /** The end of stimulation for the night, by a stop rule or a fault; the reason says which. */
    public static final String STOP = "stop";

    /** The onset of a trial of the task that the condition names, with its {@code trial} and {@code uncertainty_ms}. */
    public static final String TASK = "task";

    /** The value that holds the phase a stimulus aimed at: 0 is the positive peak, 180 the trough. */
    public static final String TARGET_DEG = "target_deg";

    /** The value that holds a cue's A-weighted level at the ear. */
    public static final String LEVEL_DB = "level_db";

    /** The value that holds the charge that a burst moves, in either direction. */
    public static final String CHARGE_MC = "charge_mc";

    /** The value that holds what a predictor gave a cue, from 0 to 1. */
    public static final String CHANCE = "chance";

    public Event {
        values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** An event that is known the moment it starts. */
    public static Event at(String type, double onsetS, @Nullable String item, @Nullable String reason) {
        return new Event(type, onsetS, 0, onsetS, onsetS, null, item, reason, Map.of());
    }

    /** A stretch of the night that became known at {@code decidedS}. */
    public static Event span(String type, double onsetS, double durationS, double decidedS) {
        return new Event(type, onsetS, durationS, decidedS, onsetS, null, null, null, Map.of());
    }

    /** Whether it is a cue or a burst. Static, since JSON would take an instance's {@code is} method for a field. */
    public static boolean isStimulus(Event event) {
        return event.type.equals(CUE) || event.type.equals(BURST);
    }

    /** This stimulus, with the onset that its output measured. */
    public Event startedAt(double actualOnsetS) {
        return new Event(type, actualOnsetS, durationS, decidedS, plannedS, condition, item, reason, values);
    }

    /** This stimulus, dropped. */
    public Event withheld(String why) {
        return new Event(WITHHELD, plannedS, 0, decidedS, plannedS, condition, item, why, values);
    }
}
