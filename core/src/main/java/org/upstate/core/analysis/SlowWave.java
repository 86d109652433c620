package org.upstate.core.analysis;

import org.upstate.core.recording.Stage;

/**
 * A slow wave found offline, from one falling zero crossing to the next. Voltages are those of the detector's band.
 *
 * @param stage at its trough
 * @param slopeUvPerS the trough's depth over the time from it to the rising zero crossing
 */
public record SlowWave(
        double onsetS,
        double durationS,
        String channel,
        Stage stage,
        double troughS,
        double troughUv,
        double peakToPeakUv,
        double slopeUvPerS) {
    double endS() {
        return onsetS + durationS;
    }
}
