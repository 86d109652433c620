package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.protocol.Range;
import org.upstate.core.protocol.Spindles;

/**
 * Finds spindles in a 100 Hz signal as they happen. A spindle is a stretch of the right length in which a measure of
 * sigma stays above a lower threshold and at some point passes an upper one. Detectors differ in the measure.
 */
public final class SpindleDetector {
    /** Sigma activity as a multiple of some baseline. */
    interface Measure {
        /** Takes a sample; NaN while there is too little baseline. */
        double step(double uv, boolean clean);

        /** How far the measure lags the signal. */
        double delayS();

        void restart();
    }

    private final Measure measure;
    private final double lower;
    private final double upper;
    private final Range durationS;
    private final double delayS;
    private int samplesAbove;
    private boolean passedUpper;
    private double lastDurationS;

    public SpindleDetector(Spindles settings) {
        boolean antony = settings.detector() == Spindles.Detector.ANTONY;
        measure = antony ? new SigmaOverBeta(settings) : new SigmaOverMedian(settings.bandHz());
        lower = antony ? settings.antony().lower() : SigmaOverMedian.LOWER * settings.strictness();
        upper = antony ? settings.antony().upper() : SigmaOverMedian.UPPER * settings.strictness();
        durationS = settings.durationS();
        delayS = measure.delayS();
    }

    /** Takes a sample, which is {@code clean} in N2 or N3 with no artefact; true when a spindle has just ended. */
    public boolean push(double uv, boolean clean) {
        double multiple = measure.step(uv, clean);
        if (multiple > lower) {
            samplesAbove++;
            passedUpper |= multiple > upper;
            return false;
        }
        lastDurationS = samplesAbove / RATE_HZ;
        boolean ended = passedUpper && durationS.contains(lastDurationS);
        samplesAbove = 0;
        passedUpper = false;
        return ended;
    }

    /** Whether something that may become a spindle is under way. */
    public boolean candidate() {
        return samplesAbove > 0;
    }

    /** Whether what is under way is strong enough to be a spindle, and more than a flicker. */
    public boolean recognised() {
        double soFarS = samplesAbove / RATE_HZ;
        return passedUpper && soFarS >= durationS.low() / 2 && soFarS <= durationS.high();
    }

    /** How long before the newest sample the spindle that just ended began, with the filters' delay allowed for. */
    public double onsetAgoS() {
        return lastDurationS + delayS;
    }

    /** How long the spindle that just ended lasted. */
    public double durationS() {
        return lastDurationS;
    }

    /** Forgets the latest signal after a break in it, and keeps the baseline. */
    public void restart() {
        measure.restart();
        samplesAbove = 0;
        passedUpper = false;
    }
}
