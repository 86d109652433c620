package org.upstate.agent.detect;

import org.upstate.core.protocol.Spindles;

/** Finds spindles in a 100 Hz signal as they happen. */
public interface SpindleDetector {
    static SpindleDetector of(Spindles settings) {
        return switch (settings.detector()) {
            case ADAPTIVE -> new AdaptiveSpindles(settings);
            case ANTONY -> new AntonySpindles(settings);
        };
    }

    /** Takes a sample, which is {@code clean} in N2 or N3 with no artefact; true when a spindle has just ended. */
    boolean push(double uv, boolean clean);

    /** Whether something that may become a spindle is under way. */
    boolean candidate();

    /** Whether what is under way is already strong enough to be a spindle. */
    boolean recognised();

    /** How long before the newest sample the spindle that just ended began, with the filters' delay allowed for. */
    double onsetAgoS();

    /** How long the spindle that just ended lasted. */
    double durationS();

    /** Forgets the latest signal after a break in it, and keeps the baseline. */
    void restart();
}
