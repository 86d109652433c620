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

    /** Rayleigh's test that this many angles are spread evenly, by Zar's approximation. */
    public double rayleighP(int angles) {
        double resultant = angles * length;
        return Math.exp(Math.sqrt(1 + 4.0 * angles + 4 * ((double) angles * angles - resultant * resultant))
                - (1 + 2.0 * angles));
    }

    /** The V test's statistic u: under an even spread it is standard normal, and it grows as angles near the target. */
    public double vTestU(int angles, double targetDeg) {
        return Math.sqrt(2.0 * angles) * length * Math.cos(Math.toRadians(directionDeg - targetDeg));
    }

    /** The V test's one-sided p. */
    public double vTestP(int angles, double targetDeg) {
        double u = vTestU(angles, targetDeg);
        double size = Math.abs(u);
        // The normal tail, by its series near the middle and by Laplace's continued fraction further out.
        double density = Math.exp(-size * size / 2) / Math.sqrt(2 * Math.PI);
        double value = size;
        for (int k = 100; k >= 1; k--) {
            value = size < 3 ? size + value * size * size / (2 * k + 1) : size + k / value;
        }
        double tail = size < 3 ? 0.5 - density * value : density / value;
        return u < 0 ? 1 - tail : tail;
    }

    /** The circular standard deviation, sqrt(-2 ln length). Large but finite for angles that cancel exactly. */
    public double sdDeg() {
        return Math.toDegrees(Math.sqrt(Math.abs(2 * Math.log(Math.max(length, Math.ulp(1.0))))));
    }
}
