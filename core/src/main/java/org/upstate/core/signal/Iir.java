package org.upstate.core.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A cascade of second-order sections, with its state. Stepping it allocates nothing. */
public final class Iir {
    private static final int COEFFICIENTS = 5;
    /** Keeps the state of a filter fed zeros out of the subnormal range, where arithmetic is many times slower. */
    private static final double SUBNORMAL_GUARD = 1e-100;

    /** b0, b1, b2, a1, a2 of each section. */
    private final double[] sections;

    private final double[] state;
    private final double rateHz;

    private Iir(double[] sections, double rateHz) {
        this.sections = sections;
        this.state = new double[sections.length / COEFFICIENTS * 2];
        this.rateHz = rateHz;
    }

    /** A filter that changes nothing. */
    public static Iir identity(double rateHz) {
        return new Iir(new double[0], rateHz);
    }

    /** A Butterworth low-pass. */
    public static Iir lowPass(int order, double cutoffHz, double rateHz) {
        return oneEdge(order, cutoffHz, rateHz, 1).withUnitGainAt(0);
    }

    /** A Butterworth high-pass. */
    public static Iir highPass(int order, double cutoffHz, double rateHz) {
        return oneEdge(order, cutoffHz, rateHz, -1).withUnitGainAt(rateHz / 2);
    }

    /** A Butterworth band-pass with {@code order} poles at each edge, as SciPy counts them. */
    public static Iir bandPass(int order, double lowHz, double highHz, double rateHz) {
        if (lowHz >= highHz) {
            throw new IllegalArgumentException("The band " + lowHz + " to " + highHz + " Hz is empty");
        }
        double low = warp(lowHz, rateHz);
        double high = warp(highHz, rateHz);
        List<double[]> sections = new ArrayList<>();
        for (int k = 0; k < order / 2; k++) {
            Complex half = prototypePole(k, order).times((high - low) / 2);
            Complex root = half.times(half).plus(new Complex(-low * high, 0)).sqrt();
            for (Complex pole : List.of(half.plus(root), half.plus(root.times(-1)))) {
                sections.add(bilinear(1, 0, -1, -2 * pole.re(), pole.norm()));
            }
        }
        if (order % 2 == 1) {
            sections.add(bilinear(1, 0, -1, high - low, low * high));
        }
        return of(sections, rateHz).withUnitGainAt(Math.atan(Math.sqrt(low * high)) * rateHz / Math.PI);
    }

    /** A notch whose width at half power is {@code centreHz / q}. */
    public static Iir notch(double centreHz, double q, double rateHz) {
        double gain = 1 / (1 + warp(centreHz / q, rateHz));
        double middle = -2 * gain * Math.cos(2 * Math.PI * centreHz / rateHz);
        return new Iir(new double[] {gain, middle, gain, middle, 2 * gain - 1}, rateHz);
    }

    /** A new filter, at rest, that runs this one and then the other. */
    public Iir then(Iir other) {
        double[] both = Arrays.copyOf(sections, sections.length + other.sections.length);
        System.arraycopy(other.sections, 0, both, sections.length, other.sections.length);
        return new Iir(both, rateHz);
    }

    /** Filters one sample. */
    public double step(double input) {
        double x = input;
        for (int c = 0, s = 0; s < state.length; c += COEFFICIENTS, s += 2) {
            double y = sections[c] * x + state[s];
            state[s] = sections[c + 1] * x - sections[c + 3] * y + state[s + 1];
            state[s + 1] = sections[c + 2] * x - sections[c + 4] * y + SUBNORMAL_GUARD;
            x = y;
        }
        return x;
    }

    /** Sets the state as if the input had always been {@code level}, so that an offset makes no transient. */
    public void settle(double level) {
        double x = level;
        for (int c = 0, s = 0; s < state.length; c += COEFFICIENTS, s += 2) {
            double y = x * (sections[c] + sections[c + 1] + sections[c + 2]) / (1 + sections[c + 3] + sections[c + 4]);
            state[s] = y - sections[c] * x;
            state[s + 1] = sections[c + 2] * x - sections[c + 4] * y;
            x = y;
        }
    }

    /** Filters the first {@code length} values in place, forwards and then backwards, which shifts no phase. */
    public void zeroPhase(double[] values, int length) {
        if (length == 0) {
            return;
        }
        settle(values[0]);
        for (int i = 0; i < length; i++) {
            values[i] = step(values[i]);
        }
        settle(values[length - 1]);
        for (int i = length - 1; i >= 0; i--) {
            values[i] = step(values[i]);
        }
    }

    /** The complex gain at a frequency. */
    public Complex response(double frequencyHz) {
        Complex z1 = Complex.unit(-2 * Math.PI * frequencyHz / rateHz);
        Complex z2 = z1.times(z1);
        Complex gain = new Complex(1, 0);
        for (int c = 0; c < sections.length; c += COEFFICIENTS) {
            Complex zeros =
                    new Complex(sections[c], 0).plus(z1.times(sections[c + 1])).plus(z2.times(sections[c + 2]));
            Complex poles = new Complex(1, 0).plus(z1.times(sections[c + 3])).plus(z2.times(sections[c + 4]));
            gain = gain.times(zeros).over(poles);
        }
        return gain;
    }

    /** How long the envelope of a narrow band around this frequency is delayed. */
    public double groupDelayS(double frequencyHz) {
        double stepHz = 1e-3;
        return -response(frequencyHz + stepHz).over(response(frequencyHz)).angleRad() / (2 * Math.PI * stepHz);
    }

    /** The zeros lie at Nyquist for {@code side} 1, and at 0 Hz for -1. The poles are the same for both. */
    private static Iir oneEdge(int order, double cutoffHz, double rateHz, int side) {
        double cutoff = warp(cutoffHz, rateHz);
        List<double[]> sections = new ArrayList<>();
        for (int k = 0; k < order / 2; k++) {
            sections.add(bilinear(1, 2 * side, 1, -2 * prototypePole(k, order).re() * cutoff, cutoff * cutoff));
        }
        if (order % 2 == 1) {
            sections.add(new double[] {1, side, 0, (cutoff - 1) / (cutoff + 1), 0});
        }
        return of(sections, rateHz);
    }

    private static Complex prototypePole(int k, int order) {
        return Complex.unit(Math.PI * (2 * k + order + 1) / (2 * order));
    }

    /** A section with the given digital numerator and the analogue denominator s² + linear s + constant. */
    private static double[] bilinear(double b0, double b1, double b2, double linear, double constant) {
        double a0 = 1 + linear + constant;
        return new double[] {b0, b1, b2, 2 * (constant - 1) / a0, (1 - linear + constant) / a0};
    }

    private static double warp(double frequencyHz, double rateHz) {
        if (!(frequencyHz > 0 && frequencyHz < rateHz / 2)) {
            throw new IllegalArgumentException(frequencyHz + " Hz is not between 0 and half of " + rateHz + " Hz");
        }
        return Math.tan(Math.PI * frequencyHz / rateHz);
    }

    private static Iir of(List<double[]> sections, double rateHz) {
        return new Iir(sections.stream().flatMapToDouble(Arrays::stream).toArray(), rateHz);
    }

    private Iir withUnitGainAt(double frequencyHz) {
        double gain = response(frequencyHz).abs();
        for (int c = 0; c < 3; c++) {
            sections[c] /= gain;
        }
        return this;
    }
}
