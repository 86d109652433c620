package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.protocol.SlowWaves;
import org.upstate.core.signal.Iir;

/** Jones's predictor: a sine at the dominant frequency, fitted to the band-passed window and projected forward. */
final class SineFit implements SlowWaveDetector {
    private static final double FREQUENCY_STEP_HZ = 0.01;
    /** The filtered window holds nothing above a few hertz, so the fit takes every fifth sample. */
    private static final int STRIDE = 5;

    private static final int SAMPLES_BETWEEN_FITS = 10;

    private final SlowWaves.SineFit settings;
    private final DetrendedWindow window;
    private final Iir band;
    private final LargestWaves largest;
    private final PhaseCrossing crossing;
    private final Basis[] bases;
    private final Wave signal;
    private int sinceFit = SAMPLES_BETWEEN_FITS;
    private double frequencyHz = Double.NaN;
    private double phaseRad;
    private double amplitudeUv;

    /** A cosine and a sine of the time before the newest sample, and their inner products. */
    private record Basis(double frequencyHz, Wave cosine, Wave sine, double cc, double ss, double cs) {}

    /** A window without its mean, which fits the offset. */
    private final class Wave {
        final double[] points = new double[window.length() / STRIDE];

        Wave take(double[] values) {
            double mean = 0;
            for (int i = 0; i < points.length; i++) {
                points[i] = values[values.length - 1 - i * STRIDE];
                mean += points[i] / points.length;
            }
            for (int i = 0; i < points.length; i++) {
                points[i] -= mean;
            }
            return this;
        }

        double dot(Wave other) {
            double sum = 0;
            for (int i = 0; i < points.length; i++) {
                sum += points[i] * other.points[i];
            }
            return sum;
        }
    }

    SineFit(SlowWaves.SineFit settings, double targetRad, double horizonS) {
        double lowHz = settings.bandHz().low();
        double highHz = settings.bandHz().high();
        this.settings = settings;
        this.window = new DetrendedWindow(settings.windowS());
        this.band = Iir.bandPass(2, lowHz, highHz, RATE_HZ);
        this.largest = new LargestWaves(settings.share());
        this.crossing = new PhaseCrossing(targetRad, horizonS);
        this.signal = new Wave();
        this.bases = new Basis[(int) Math.round((highHz - lowHz) / FREQUENCY_STEP_HZ) + 1];
        for (int i = 0; i < bases.length; i++) {
            double hertz = lowHz + i * FREQUENCY_STEP_HZ;
            Wave cosine = model(hertz, 0);
            Wave sine = model(hertz, Math.PI / 2);
            bases[i] = new Basis(hertz, cosine, sine, cosine.dot(cosine), sine.dot(sine), cosine.dot(sine));
        }
        window.clear();
    }

    @Override
    public void push(double uv, boolean clean) {
        window.push(uv);
        sinceFit++;
        // The largest waves can be told only from fits that are made whether or not a stimulus is wanted.
        if (settings.share() < 1 && fitIfDue() && clean) {
            largest.note(amplitudeUv);
        }
    }

    @Override
    public double timeToTargetS() {
        fitIfDue();
        if (!window.isFull() || amplitudeUv == 0) {
            return Double.NaN;
        }
        double nowRad = phaseRad + 2 * Math.PI * frequencyHz * sinceFit / RATE_HZ;
        double inS = settings.refits() ? crossing.step(nowRad, frequencyHz) : crossing.nextS(nowRad, frequencyHz);
        return !Double.isNaN(inS) && largest.includes(amplitudeUv) ? inS : Double.NaN;
    }

    @Override
    public void restart() {
        window.clear();
    }

    @Override
    public double frequencyHz() {
        return frequencyHz;
    }

    @Override
    public boolean plansOnRequest() {
        return !settings.refits();
    }

    private boolean fitIfDue() {
        if (!window.isFull() || sinceFit < SAMPLES_BETWEEN_FITS) {
            return false;
        }
        sinceFit = 0;
        signal.take(filteredWindow());
        double mostExplained = 0;
        double inPhaseUv = 0;
        double quadratureUv = 0;
        for (Basis basis : bases) {
            double xc = signal.dot(basis.cosine);
            double xs = signal.dot(basis.sine);
            double determinant = basis.cc * basis.ss - basis.cs * basis.cs;
            double a = (xc * basis.ss - xs * basis.cs) / determinant;
            double b = (xs * basis.cc - xc * basis.cs) / determinant;
            if (a * xc + b * xs > mostExplained) {
                mostExplained = a * xc + b * xs;
                inPhaseUv = a;
                quadratureUv = b;
                frequencyHz = basis.frequencyHz;
            }
        }
        amplitudeUv = Math.hypot(inPhaseUv, quadratureUv);
        phaseRad = Math.atan2(-quadratureUv, inPhaseUv);
        return true;
    }

    private double[] filteredWindow() {
        double[] values = window.values();
        band.zeroPhase(values, values.length);
        return values;
    }

    /** The filters distort the window's end. Passing the model through them too cancels that, for a steady sine. */
    private Wave model(double hertz, double shiftRad) {
        double[] values = new double[window.length()];
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.cos(2 * Math.PI * hertz * (i + 1 - values.length) / RATE_HZ - shiftRad);
            window.push(values[i]);
        }
        return new Wave().take(settings.correctsEdge() ? filteredWindow() : values);
    }
}
