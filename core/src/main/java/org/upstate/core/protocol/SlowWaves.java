package org.upstate.core.protocol;

import static org.upstate.core.protocol.Unit.HERTZ;
import static org.upstate.core.protocol.Unit.MICROVOLTS;
import static org.upstate.core.protocol.Unit.NONE;
import static org.upstate.core.protocol.Unit.SECONDS;

/**
 * How slow waves are found. Every detector's settings are always here, so that one line swaps the detector.
 *
 * @param selectivity of the forecaster: 0 takes nearly every wave, and 1 only the surest
 */
public record SlowWaves(
        Detector detector,
        double selectivity,
        Threshold threshold,
        TroughPeak troughPeak,
        SineFit sineFit,
        Echt echt,
        Pll pll,
        LookBack lookBack) {

    /** The ways to time a stimulus to a slow wave. */
    public enum Detector {
        FORECAST,
        THRESHOLD,
        TROUGH_PEAK,
        SINE_FIT,
        ECHT,
        PLL
    }

    enum Sex {
        FEMALE,
        MALE,
        UNKNOWN
    }

    /** A fall through {@code levelUv}, from a signal that was positive within {@code lookBackS}. */
    public record Threshold(double levelUv, double lookBackS, double delayS) {
        static Threshold read(Section section) {
            return new Threshold(
                    section.quantity("level", MICROVOLTS, -500, -5, -80),
                    section.quantity("look_back", SECONDS, 0.02, 5, 0.4),
                    section.quantity("delay", SECONDS, 0, 3, 0.238));
        }
    }

    /** A trough and the peak after it, with the thresholds of this participant's sex. */
    public record TroughPeak(double smoothingS, double troughUv, double peakToPeakUv) {
        static TroughPeak read(Section section, Sex sex) {
            double smoothingS = section.quantity("smoothing", SECONDS, 0.01, 0.5, 0.1);
            TroughPeak female = read(section.section("female"), smoothingS, -41, 77);
            TroughPeak male = read(section.section("male"), smoothingS, -39.5, 74);
            return switch (sex) {
                case FEMALE -> female;
                case MALE -> male;
                case UNKNOWN ->
                    new TroughPeak(
                            smoothingS,
                            Math.min(female.troughUv, male.troughUv),
                            Math.max(female.peakToPeakUv, male.peakToPeakUv));
            };
        }

        private static TroughPeak read(Section section, double smoothingS, double troughUv, double peakToPeakUv) {
            return new TroughPeak(
                    smoothingS,
                    section.quantity("trough", MICROVOLTS, -500, -5, troughUv),
                    section.quantity("peak_to_peak", MICROVOLTS, 10, 1000, peakToPeakUv));
        }
    }

    /**
     * A sine fitted to the window. Only the largest {@code share} of recent fits is used.
     *
     * @param refits whether to go on fitting until the last moment, or to keep to the first fit
     */
    public record SineFit(Range bandHz, double windowS, double share, boolean refits, boolean correctsEdge) {
        static SineFit read(Section section) {
            return new SineFit(
                    section.band("band", HERTZ, 0.2, 4, new Range(0.5, 1.2)),
                    section.quantity("window", SECONDS, 2, 10, 5),
                    section.share("largest", 1),
                    section.flag("refit", false),
                    section.flag("correct_edge", false));
        }
    }

    /** The endpoint-corrected Hilbert transform. Only the largest {@code share} of recent amplitudes is used. */
    public record Echt(Range bandHz, double windowS, double share) {
        static Echt read(Section section) {
            return new Echt(
                    section.band("band", HERTZ, 0.2, 8, new Range(0.5, 2)),
                    section.quantity("window", SECONDS, 1, 10, 4),
                    section.share("largest", 0.1));
        }
    }

    /** A first-order phase-locked loop, used when the last 2 s held a sample beyond {@code amplitudeUv}. */
    public record Pll(double frequencyHz, double gain, double amplitudeUv) {
        static Pll read(Section section) {
            return new Pll(
                    section.quantity("frequency", HERTZ, 0.3, 3, 1),
                    section.quantity("gain", NONE, 0.1, 50, 10),
                    section.quantity("amplitude", MICROVOLTS, 0, 500, 75));
        }
    }

    /** What makes a true slow wave, judged a few seconds later with no phase shift. */
    public record LookBack(Range bandHz, Range negativeHalfS, double troughUv, double peakToPeakUv) {
        static LookBack read(Section section) {
            return new LookBack(
                    section.band("band", HERTZ, 0.1, 8, new Range(0.3, 2)),
                    section.band("negative_half", SECONDS, 0.05, 2, new Range(0.3, 1.5)),
                    section.quantity("trough", MICROVOLTS, -500, -5, -40),
                    section.quantity("peak_to_peak", MICROVOLTS, 10, 1000, 75));
        }
    }

    static SlowWaves read(Section section, Sex sex) {
        return new SlowWaves(
                section.choice("detector", Detector.FORECAST),
                section.section("forecast").share("selectivity", 0.5),
                Threshold.read(section.section("threshold")),
                TroughPeak.read(section.section("trough_peak"), sex),
                SineFit.read(section.section("sine_fit")),
                Echt.read(section.section("echt")),
                Pll.read(section.section("pll")),
                LookBack.read(section.section("look_back")));
    }
}
