package org.upstate.core.protocol;

import static org.upstate.core.protocol.Unit.SECONDS;

import org.jspecify.annotations.Nullable;

/**
 * What ends stimulation for the night. A rule that is not given never comes true.
 *
 * @param afterS counted from the first stimulus
 * @param arousals counts those that begin within 10 s of a stimulus
 */
public record Stop(
        double afterS,
        int stimuli,
        int arousals,
        double currentS,
        double chargeMc,
        @Nullable Suppression suppression) {

    /** Slow-wave power after a burst against before it, averaged over the latest bursts, has fallen below a level. */
    public record Suppression(int bursts, double belowDb) {
        static Suppression read(Section section) {
            return new Suppression(
                    section.count("bursts", 2, 1000, 20), section.quantity("below", Unit.DECIBELS, -30, 10, 0));
        }
    }

    static Stop read(Section section) {
        double never = Double.POSITIVE_INFINITY;
        return new Stop(
                section.quantity("after", SECONDS, 1, Protocol.DAY_S, never),
                section.count("stimuli", 1, 100_000, Integer.MAX_VALUE),
                section.count("arousals", 1, 1000, Integer.MAX_VALUE),
                section.quantity("current_time", SECONDS, 1, Protocol.DAY_S, never),
                section.quantity("charge", Unit.MILLICOULOMBS, 1, 100_000, never),
                section.has("suppression") ? Suppression.read(section.section("suppression")) : null);
    }
}
