package org.upstate.agent.forecast;

/** How late the cues at one target fall on average, learned from their true phase once that is known. */
final class Bias {
    /** A cue's own evoked wave shifts its true phase, so the aim must not follow that far. */
    private static final double LARGEST_RAD = Math.toRadians(6);

    private static final int PRIOR_CUES = 40;
    private static final int MEMORY_CUES = 400;
    /** More than fit, at the usual spacing, into the 26 s that the truth can take. */
    private static final int PENDING = 16;

    private final double targetRad;
    private final double[] cueSamples = new double[PENDING];
    private int next;
    private int weight = PRIOR_CUES;
    private double rad;

    Bias(double targetRad) {
        this.targetRad = targetRad;
    }

    double rad() {
        return rad;
    }

    void cueAt(double sample) {
        cueSamples[next] = sample;
        next = (next + 1) % PENDING;
    }

    void review(DelayedTruth truth) {
        for (double sample : cueSamples) {
            if (truth.covers(sample)) {
                double errorRad = StrictMath.atan2(truth.im(sample), truth.re(sample)) - targetRad;
                weight = Math.min(weight + 1, MEMORY_CUES);
                rad = Math.max(-LARGEST_RAD, Math.min(LARGEST_RAD, rad + StrictMath.sin(errorRad) / weight));
            }
        }
    }
}
