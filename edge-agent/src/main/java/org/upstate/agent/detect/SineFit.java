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

    private final DetrendedWindow window;
    private final Iir band;
    private final LargestWaves largest;
    private final double targetRad;
    private final double horizonS;
    private final Basis[] bases;
    private final Wave signal;
    private int sinceFit = SAMPLES_BETWEEN_FITS;
    private double frequencyHz = Double.NaN;

    /**
     * A cosine and a sine of the time before the newest sample, prepared as the signal is. The filters distort the
     * window's end, which would put a plain sine up to 30° off; distorting the model alike cancels that.
     */
    private record Basis(double frequencyHz, Wave cosine, Wave sine, double cc, double ss, double cs) {}

    /** A filtered window without its mean, which fits the offset. */
    private final class Wave {
        final double[] points = new double[window.length() / STRIDE];

        void takeFromWindow() {
            double[] values = window.values();
            band.zeroPhase(values, values.length);
            double mean = 0;
            for (int i = 0; i < points.length; i++) {
                points[i] = values[values.length - 1 - i * STRIDE];
                mean += points[i] / points.length;
            }
            for (int i = 0; i < points.length; i++) {
                points[i] -= mean;
            }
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
        this.window = new DetrendedWindow(settings.windowS());
        this.band = Iir.bandPass(2, lowHz, highHz, RATE_HZ);
        this.largest = new LargestWaves(settings.share());
        this.targetRad = targetRad;
        this.horizonS = horizonS;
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
    }

    @Override
    public double timeToTargetS() {
        if (!window.isFull() || sinceFit < SAMPLES_BETWEEN_FITS) {
            return Double.NaN;
        }
        sinceFit = 0;
        signal.takeFromWindow();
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
        double amplitudeUv = Math.hypot(inPhaseUv, quadratureUv);
        largest.note(amplitudeUv);
        if (mostExplained == 0 || !largest.includes(amplitudeUv)) {
            return Double.NaN;
        }
        return PhaseCrossing.timeToS(targetRad, Math.atan2(-quadratureUv, inPhaseUv), frequencyHz, horizonS);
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
        return true;
    }

    private Wave model(double hertz, double shiftRad) {
        for (int ago = window.length() - 1; ago >= 0; ago--) {
            window.push(Math.cos(-2 * Math.PI * hertz * ago / RATE_HZ - shiftRad));
        }
        Wave wave = new Wave();
        wave.takeFromWindow();
        return wave;
    }
}
