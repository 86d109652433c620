package org.upstate.core.protocol;

import static org.upstate.core.protocol.Unit.HERTZ;
import static org.upstate.core.protocol.Unit.NONE;
import static org.upstate.core.protocol.Unit.SECONDS;

/**
 * How spindles are found live.
 *
 * @param strictness scales the adaptive detector's thresholds; above 1 it finds fewer spindles
 */
public record Spindles(Detector detector, Range bandHz, Range durationS, double strictness, Antony antony) {
    /** The live spindle detectors. */
    public enum Detector {
        ADAPTIVE,
        ANTONY
    }

    /** Sigma RMS must stay above {@code lower} and once pass {@code upper}, both times the baseline band's mean RMS. */
    public record Antony(double windowS, Range baselineBandHz, double baselineS, double lower, double upper) {
        static Antony read(Section section) {
            Antony antony = new Antony(
                    section.quantity("window", SECONDS, 0.05, 2, 0.4),
                    section.band("baseline_band", HERTZ, 1, 40, new Range(16, 21)),
                    section.quantity("baseline_time", SECONDS, 10, 3600, 600),
                    section.quantity("lower", NONE, 0.1, 100, 2),
                    section.quantity("upper", NONE, 0.1, 100, 4.5));
            if (antony.upper < antony.lower) {
                throw section.mistake("upper", "must be at least lower, which is " + NONE.format(antony.lower));
            }
            return antony;
        }
    }

    static Spindles read(Section section) {
        return new Spindles(
                section.choice("detector", Detector.ADAPTIVE),
                section.band("band", HERTZ, 7, 20, new Range(11, 16)),
                section.band("duration", SECONDS, 0.2, 5, new Range(0.5, 3)),
                section.section("adaptive").quantity("strictness", NONE, 0.5, 3, 1),
                Antony.read(section.section("antony")));
    }
}
