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
    private final double[] points;
    private int sinceFit = SAMPLES_BETWEEN_FITS;
    private double frequencyHz = Double.NaN;

    /** A cosine and a sine of the time before the newest sample, without their means, which fits the offset. */
    private static final class Basis {
        final double frequencyHz;
        final double[] cosine;
        final double[] sine;
        final double cc;
        final double ss;
        final double cs;

        Basis(double frequencyHz, int length) {
            this.frequencyHz = frequencyHz;
            cosine = centred(frequencyHz, length, 0);
            sine = centred(frequencyHz, length, Math.PI / 2);
            cc = dot(cosine, cosine);
            ss = dot(sine, sine);
            cs = dot(cosine, sine);
        }

        private static double[] centred(double frequencyHz, int length, double shiftRad) {
            double[] wave = new double[length];
            double mean = 0;
            for (int i = 0; i < length; i++) {
                wave[i] = Math.cos(-2 * Math.PI * frequencyHz * i * STRIDE / RATE_HZ - shiftRad);
                mean += wave[i] / length;
            }
            for (int i = 0; i < length; i++) {
                wave[i] -= mean;
            }
            return wave;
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
        this.points = new double[window.length() / STRIDE];
        this.bases = new Basis[(int) Math.round((highHz - lowHz) / FREQUENCY_STEP_HZ) + 1];
        for (int i = 0; i < bases.length; i++) {
            bases[i] = new Basis(lowHz + i * FREQUENCY_STEP_HZ, points.length);
        }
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
        double[] values = window.values();
        band.zeroPhase(values, values.length);
        for (int i = 0; i < points.length; i++) {
            points[i] = values[values.length - 1 - i * STRIDE];
        }
        double mostExplained = 0;
        double inPhaseUv = 0;
        double quadratureUv = 0;
        for (Basis basis : bases) {
            double xc = dot(points, basis.cosine);
            double xs = dot(points, basis.sine);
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

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
