package org.upstate.agent.loop;

/** What triggers need to know of the present. The loop rewrites one instance 100 times a second. */
final class Moment {
    private final double latencyS;
    private final double longestStepS;

    /** The time of the newest input sample. */
    double nowS;
    /** The moment of the true EEG that the newest 100 Hz sample shows; the filters put it a little before now. */
    double signalS;
    /** The soonest onset that the spacing allows. */
    double freeAtS;
    /** Whether the gate is open and this condition has its turn. */
    boolean ready;

    Moment(double latencyS, double longestStepS) {
        this.latencyS = latencyS;
        this.longestStepS = longestStepS;
    }

    /** The soonest that the output can start. */
    double earliestS() {
        return nowS + latencyS;
    }

    /** Whether this may be the last chance to decide on that onset. Deciding late lets the interlock see the most. */
    boolean isDue(double onsetS) {
        return onsetS < earliestS() + longestStepS;
    }
}
