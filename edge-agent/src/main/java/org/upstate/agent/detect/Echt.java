package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.protocol.Range;
import org.upstate.core.protocol.SlowWaves;
import org.upstate.core.signal.Complex;
import org.upstate.core.signal.Iir;
import org.upstate.core.signal.Ring;

/**
 * The endpoint-corrected Hilbert transform. Only the window's last value is wanted, and that is linear in the samples,
 * so the two transforms and the filter between them fold into one complex kernel.
 */
final class Echt implements SlowWaveDetector {
    private static final int SAMPLES_BETWEEN_NOTES = 10;
    private static final double FREQUENCY_SMOOTHING = 0.05;

    private final Range bandHz;
    private final Ring window;
    private final double[] values;
    private final double[] kernelRe;
    private final double[] kernelIm;
    private final PhaseCrossing crossing;
    private final LargestWaves largest;
    private double phaseRad;
    private double frequencyHz;
    private long samples;
    private double timeToTargetS = Double.NaN;

    Echt(SlowWaves.Echt settings, double targetRad, double horizonS) {
        bandHz = settings.bandHz();
        window = Ring.lasting(settings.windowS());
        crossing = new PhaseCrossing(targetRad, horizonS);
        largest = new LargestWaves(settings.share());
        frequencyHz = Math.sqrt(bandHz.low() * bandHz.high());
        int length = window.capacity();
        values = new double[length];
        kernelRe = new double[length];
        kernelIm = new double[length];
        Iir band = Iir.bandPass(2, bandHz.low(), bandHz.high(), RATE_HZ);
        for (int bin = 1; bin < (length + 1) / 2; bin++) {
            Complex gain = band.response(bin * RATE_HZ / length).times(2.0 / length);
            for (int i = 0; i < length; i++) {
                Complex term = gain.times(Complex.unit(2 * Math.PI * bin * (length - 1 - i) / length));
                kernelRe[i] += term.re();
                kernelIm[i] += term.im();
            }
        }
    }

    @Override
    public void push(double uv, boolean clean) {
        window.push(uv);
        timeToTargetS = Double.NaN;
        if (!window.isFull()) {
            return;
        }
        window.copyTo(values);
        double re = 0;
        double im = 0;
        for (int i = 0; i < values.length; i++) {
            re += kernelRe[i] * values[i];
            im += kernelIm[i] * values[i];
        }
        double nowRad = Math.atan2(im, re);
        double stepHz = Math.IEEEremainder(nowRad - phaseRad, 2 * Math.PI) * RATE_HZ / (2 * Math.PI);
        frequencyHz += FREQUENCY_SMOOTHING * (Math.max(bandHz.low(), Math.min(bandHz.high(), stepHz)) - frequencyHz);
        phaseRad = nowRad;
        double amplitudeUv = Math.sqrt(re * re + im * im);
        if (samples++ % SAMPLES_BETWEEN_NOTES == 0 && clean) {
            largest.note(amplitudeUv);
        }
        double inS = crossing.step(phaseRad, frequencyHz);
        if (!Double.isNaN(inS) && largest.includes(amplitudeUv)) {
            timeToTargetS = inS;
        }
    }

    @Override
    public double timeToTargetS() {
        return timeToTargetS;
    }

    @Override
    public void restart() {
        window.clear();
    }

    @Override
    public double frequencyHz() {
        return frequencyHz;
    }
}
