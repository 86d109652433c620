package org.upstate.agent.detect;

/** The cue rule of the published estimators: is this among the largest of the recent amplitudes? */
final class LargestWaves {
    private static final int REMEMBERED = 3000;
    private static final int LEAST_SEEN = 50;

    private final RecentQuantile amplitudes = new RecentQuantile(REMEMBERED);
    private final double share;

    LargestWaves(double share) {
        this.share = share;
    }

    /** Called about ten times a second, it remembers five minutes. */
    void note(double amplitudeUv) {
        amplitudes.push(amplitudeUv);
    }

    boolean includes(double amplitudeUv) {
        return share >= 1 || (amplitudes.size() >= LEAST_SEEN && amplitudeUv >= amplitudes.at(1 - share));
    }
}
