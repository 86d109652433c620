package org.upstate.core.protocol;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * One item that can be cued.
 *
 * @param thresholdDb this participant's hearing threshold for it; NaN when the common level applies
 * @param mostCues how often it may be played in a night
 * @param followedBy a sound that plays straight after it
 */
public record Sound(
        String name,
        Source source,
        double thresholdDb,
        int mostCues,
        @Nullable Sound followedBy) {
    /** Where the samples come from. */
    public sealed interface Source {}

    /** A sound file. */
    public record Wav(Path file) implements Source {}

    /**
     * A synthesised sound with linear ramps.
     *
     * @param modulationHz the rate at which its amplitude dips; 0 for none
     * @param modulationDepth the share of the amplitude that each dip takes
     */
    public record Synthesised(
            Timbre timbre, double durationS, double rampS, double modulationHz, double modulationDepth)
            implements Source {}

    /** What a synthesised sound is made of. */
    public sealed interface Timbre {}

    /** A fundamental and its harmonics, whose amplitudes run evenly from the first to the last. */
    public record Partials(double fundamentalHz, int harmonics, double firstAmplitude, double lastAmplitude)
            implements Timbre {}

    /** White or pink noise in a band. */
    public record Noise(Range bandHz, boolean pink) implements Timbre {}
}
