package org.upstate.core.stats;

/** What a test's alternative says of the first sample, against the second or against zero. */
public enum Tail {
    TWO_SIDED,
    GREATER,
    LESS;

    /** The p value, from the chances of a statistic at most and at least the one seen. */
    double p(double atMost, double atLeast) {
        return switch (this) {
            case TWO_SIDED -> Math.min(1, 2 * Math.min(atMost, atLeast));
            case GREATER -> atLeast;
            case LESS -> atMost;
        };
    }
}
