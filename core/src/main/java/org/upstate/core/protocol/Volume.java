package org.upstate.core.protocol;

import static org.upstate.core.protocol.Unit.DECIBELS;
import static org.upstate.core.protocol.Unit.SECONDS;

import org.jspecify.annotations.Nullable;

/**
 * How loud cues are, in A-weighted dB SPL at the ear.
 *
 * @param backgroundDb the level of continuous white noise; NaN for none
 * @param highestDb no cue is louder, whatever the adaptation asks
 */
public record Volume(
        double levelDb,
        double aboveThresholdDb,
        double backgroundDb,
        double highestDb,
        @Nullable Adaptation adaptation) {
    static final double LOUDEST_DB = 90;

    /**
     * A level that falls when cues arouse the sleeper, and rises when they do nothing.
     *
     * @param watchS how long after a cue an arousal is put down to it
     * @param spindleWithinS how soon after a cue a spindle must start to count as its answer
     * @param dagFall the share by which the DAG ratio must fall to count as an arousal
     * @param quietCues how many watched cues in a row must do nothing before the level rises
     */
    public record Adaptation(
            double downDb,
            double upDb,
            double mostDownDb,
            double mostUpDb,
            double watchS,
            double spindleWithinS,
            double dagFall,
            int quietCues) {
        static Adaptation read(Section section) {
            return new Adaptation(
                    section.quantity("down", DECIBELS, 0, 20, 2),
                    section.quantity("up", DECIBELS, 0, 20, 1),
                    section.quantity("most_down", DECIBELS, 0, 40, 10),
                    section.quantity("most_up", DECIBELS, 0, 40, 6),
                    section.quantity("watch", SECONDS, 1, 60, 10),
                    section.quantity("spindle_within", SECONDS, 0.1, 10, 2.5),
                    section.share("dag_fall", 0.75),
                    section.count("quiet_cues", 1, 100, 3));
        }
    }

    /** The level at which a sound starts the night. */
    public double startDb(Sound sound) {
        double wantedDb = Double.isNaN(sound.thresholdDb()) ? levelDb : sound.thresholdDb() + aboveThresholdDb;
        return Math.min(wantedDb, highestDb);
    }

    static Volume read(Section section) {
        double backgroundDb = section.quantity("background", DECIBELS, 0, LOUDEST_DB, Double.NaN);
        double highestDb = LOUDEST_DB;
        if (section.has("most_above_background")) {
            if (Double.isNaN(backgroundDb)) {
                throw section.mistake("most_above_background", "needs volume.background");
            }
            highestDb = Math.min(highestDb, backgroundDb + section.quantity("most_above_background", DECIBELS, 0, 40));
        }
        return new Volume(
                section.quantity("level", DECIBELS, 0, highestDb, Math.min(40, highestDb)),
                section.quantity("above_threshold", DECIBELS, -20, 40, 0),
                backgroundDb,
                highestDb,
                section.has("adapt") ? Adaptation.read(section.section("adapt")) : null);
    }
}
