package org.upstate.core.protocol;

/** Two limits, both included. The name of whatever holds a range gives its unit. */
public record Range(double low, double high) {
    public boolean contains(double value) {
        return value >= low && value <= high;
    }

    /** The value that lies this share of the way from the low limit to the high. */
    public double at(double share) {
        return low + share * (high - low);
    }
}
