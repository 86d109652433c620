package org.upstate.agent.output;

/**
 * How levels at the ear become samples on this bed.
 *
 * @param fullScaleDb the level of a 1 kHz sine at full scale
 * @param ceilingDb nothing louder is played, whatever the loop asks
 */
public record Loudness(double fullScaleDb, double ceilingDb) {
    /** A clip's peak is at most this many times its RMS. */
    private static final double CREST = 10;

    /** The loudest level at which no clip can be distorted. */
    public double cleanDb() {
        return fullScaleDb - 20 * Math.log10(CREST / Math.sqrt(2));
    }

    /** The RMS of this level, where full scale is 1. */
    double rms(double levelDb) {
        return Math.pow(10, (Math.min(levelDb, ceilingDb) - fullScaleDb) / 20) / Math.sqrt(2);
    }

    double highestPeak() {
        return Math.min(1, CREST * rms(ceilingDb));
    }
}
