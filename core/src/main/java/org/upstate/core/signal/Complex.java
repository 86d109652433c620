package org.upstate.core.signal;

/** A complex number, for designing filters. Code that runs per sample keeps the two parts in plain doubles. */
public record Complex(double re, double im) {
    /** The point of the unit circle at an angle. */
    public static Complex unit(double angleRad) {
        return new Complex(Math.cos(angleRad), Math.sin(angleRad));
    }

    public Complex plus(Complex other) {
        return new Complex(re + other.re, im + other.im);
    }

    public Complex times(double factor) {
        return new Complex(re * factor, im * factor);
    }

    public Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    public Complex over(Complex other) {
        return times(new Complex(other.re, -other.im)).times(1 / other.norm());
    }

    public double abs() {
        return Math.hypot(re, im);
    }

    public double angleRad() {
        return Math.atan2(im, re);
    }

    double norm() {
        return re * re + im * im;
    }

    Complex sqrt() {
        return unit(angleRad() / 2).times(Math.sqrt(abs()));
    }
}
