package org.upstate.core.analysis;

import org.upstate.core.recording.Stage;

/**
 * A spindle found offline.
 *
 * @param peakS when its envelope is greatest
 * @param amplitudeUv peak to peak, in 11–16 Hz
 * @param slowPhaseDeg the phase of the 0.5–2 Hz band at its peak; 0 is the up-state
 * @param coupled whether its peak falls within a detected slow wave
 */
public record Spindle(
        double onsetS,
        double durationS,
        String channel,
        Stage stage,
        double peakS,
        double amplitudeUv,
        double frequencyHz,
        double slowPhaseDeg,
        boolean coupled) {
    double endS() {
        return onsetS + durationS;
    }
}
