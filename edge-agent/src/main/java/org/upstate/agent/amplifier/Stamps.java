package org.upstate.agent.amplifier;

/**
 * Finds losses in samples' time stamps. That is exact only for a sender who counts its stamps out; one who reads a clock
 * for each chunk would show a false loss at every hiccup, and is left to the {@link Timeline}.
 */
final class Stamps {
    private static final double EXACT_PERIODS = 0.02;
    private static final double PROOF_S = 2;

    private final double rateHz;
    private double lastS = Double.NaN;
    private long regular;

    Stamps(double rateHz) {
        this.rateHz = rateHz;
    }

    /** How many samples are certainly missing before the one with this stamp. */
    long lostBefore(double stampS) {
        double periods = (stampS - lastS) * rateHz;
        long whole = Math.round(periods);
        lastS = stampS;
        boolean exact = whole >= 1 && Math.abs(periods - whole) < EXACT_PERIODS;
        if (exact && (whole == 1 || regular >= PROOF_S * rateHz)) {
            regular++;
            return whole - 1;
        }
        regular = 0;
        return 0;
    }
}
