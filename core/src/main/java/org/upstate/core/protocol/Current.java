package org.upstate.core.protocol;

import static org.upstate.core.protocol.Unit.HERTZ;
import static org.upstate.core.protocol.Unit.MILLIAMPERES;
import static org.upstate.core.protocol.Unit.SECONDS;

import java.util.List;

/**
 * Electrical stimulation.
 *
 * @param shamPeakMa what a sham night gets instead; only direct current may have any
 * @param blankingS how long after a burst the EEG is ignored
 * @param anodes the electrodes that are positive in the up-state
 */
public record Current(
        Shape shape, double peakMa, double shamPeakMa, double blankingS, List<String> anodes, List<String> cathodes) {
    /** No protocol and no bed may go above this. */
    public static final double HIGHEST_MA = 2;

    /** The course of the current. */
    public sealed interface Shape {}

    /**
     * Whole cycles of a sine.
     *
     * @param frequencyHz NaN to match the slow oscillation
     * @param lateJoinS a burst may join an up-state of which this much remains; infinite for never
     */
    public record Alternating(int cycles, double frequencyHz, double lateJoinS) implements Shape {}

    /** A steady current, whose duration includes its ramps. */
    public record Direct(double durationS, double rampS) implements Shape {}

    private enum Type {
        TACS,
        TDCS
    }

    static Current read(Section section) {
        boolean direct = section.choice("type", Type.class) == Type.TDCS;
        double peakMa = section.quantity("peak", MILLIAMPERES, 0.01, HIGHEST_MA);
        Current current = new Current(
                direct ? direct(section) : alternating(section),
                peakMa,
                direct ? section.quantity("sham_peak", MILLIAMPERES, 0, Math.min(peakMa, 0.1), 0) : 0,
                section.quantity("blanking", SECONDS, 1, 60, 3),
                electrodes(section, "anodes"),
                electrodes(section, "cathodes"));
        if (current.anodes.stream().anyMatch(anode -> current.cathodes.stream().anyMatch(anode::equalsIgnoreCase))) {
            throw section.mistake("cathodes", "cannot hold an electrode that is also among the anodes");
        }
        return current;
    }

    private static Shape direct(Section section) {
        double durationS = section.quantity("duration", SECONDS, 10, 3600);
        return new Direct(durationS, section.quantity("ramp", SECONDS, 5, durationS / 2, Math.min(30, durationS / 2)));
    }

    private static Shape alternating(Section section) {
        return new Alternating(
                section.count("cycles", 1, 100, 5),
                section.quantity("frequency", HERTZ, 0.3, 40, Double.NaN),
                section.quantity("late_join", SECONDS, 0.05, 2, Double.POSITIVE_INFINITY));
    }

    private static List<String> electrodes(Section section, String key) {
        List<String> names = section.texts(key);
        if (names.isEmpty()) {
            throw section.missing(key, "a list of electrode names");
        }
        return names;
    }
}
