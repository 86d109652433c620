package org.upstate.agent.loop;

/** Proposes the moments of one condition's stimuli. */
interface Trigger {
    /** An onset that is due now, or NaN. Asked at every sample. */
    double proposeS(Moment moment);

    /** Takes the main signal's sample, which is {@code clean} in N2 or N3 with no artefact. */
    default void see(double uv, boolean clean) {}

    /** Forgets the latest signal and what it planned from it. */
    default void restart() {}

    /** Hears that some condition's cue will start this long after the newest sample. */
    default void stimulated(double inS) {}

    /** Hears that its round of items ended, or was broken off, at this time. */
    default void roundEnded(double endS) {}

    /** The frequency of the oscillation that the last proposal aimed at. */
    default double frequencyHz() {
        return Double.NaN;
    }

    /** How far past its target the last proposal joins the oscillation. */
    default double joinRad() {
        return 0;
    }
}
