package org.upstate.core.stats;

import org.apache.commons.statistics.distribution.TDistribution;

/** A value with its two-sided 95 % confidence interval, whatever the test's tail. */
public record Estimate(String name, double value, double low, double high) {
    static final double UPPER = 0.975;
    static final double Z = 1.959963984540054;

    /** For a correlation, through Fisher's z with this standard error. */
    static Estimate ofCorrelation(String name, double r, double errorZ) {
        if (Math.abs(r) >= 1 - 1e-12) {
            return new Estimate(name, Math.signum(r), Math.signum(r), Math.signum(r));
        }
        double z = fisherZ(r);
        return new Estimate(name, r, Math.tanh(z - Z * errorZ), Math.tanh(z + Z * errorZ));
    }

    static double fisherZ(double r) {
        return Math.log((1 + r) / (1 - r)) / 2;
    }

    /** With this standard error, on Student's t. */
    static Estimate withError(String name, double value, double error, double df) {
        double half = error * TDistribution.of(df).inverseCumulativeProbability(UPPER);
        return new Estimate(name, value, value - half, value + half);
    }
}
