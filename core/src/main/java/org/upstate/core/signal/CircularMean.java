package org.upstate.core.signal;

/**
 * The mean of some angles.
 *
 * @param directionDeg from -180 to 180
 * @param length of the mean unit vector: 1 when all angles agree, near 0 when they are spread evenly
 */
public record CircularMean(double directionDeg, double length) {
    /** The mean of one angle or more. */
    public static CircularMean of(double... anglesDeg) {
        if (anglesDeg.length == 0) {
            throw new IllegalArgumentException("A mean needs at least one angle");
        }
        Complex sum = new Complex(0, 0);
        for (double angleDeg : anglesDeg) {
            sum = sum.plus(Complex.unit(Math.toRadians(angleDeg)));
        }
        return new CircularMean(Math.toDegrees(sum.angleRad()), Math.min(1, sum.abs() / anglesDeg.length));
    }

    /** The same angle, from -180 to 180. */
    public static double wrapDeg(double angleDeg) {
        return Math.IEEEremainder(angleDeg, 360);
    }

    /** The circular standard deviation, sqrt(-2 ln length). Large but finite for angles that cancel exactly. */
    public double sdDeg() {
        return Math.toDegrees(Math.sqrt(Math.abs(2 * Math.log(Math.max(length, Math.ulp(1.0))))));
    }
}
