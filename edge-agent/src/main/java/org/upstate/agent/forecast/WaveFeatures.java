package org.upstate.agent.forecast;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import java.util.Arrays;
import org.upstate.core.signal.Complex;
import org.upstate.core.signal.Iir;

/**
 * What the network sees, free of gain and offset: the newest samples, four resonators, three faster envelopes, and the
 * habits of this signal, which give away its polarity and its amplifier. training/ mirrors it in wave_features.py.
 */
final class WaveFeatures {
    static final int COUNT = 37;
    /** Samples from one step of the network to the next. */
    static final int STRIDE = 8;

    private static final int LAGS = 12;
    private static final int RECENT_MASK = 15;
    private static final double LIMIT = 15;
    private static final double MEMORY_SHARE = 1 / (90 * RATE_HZ);
    private static final double ENVELOPE_SHARE = 1 / (0.05 * RATE_HZ);
    /** Until there is sleep to learn from, the habits must come from whatever there is. */
    private static final double UNLEARNABLE_WEIGHT = 0.002;

    private static final double TINY_UV = 1e-3;
    private static final double SUBNORMAL_GUARD = 1e-100;
    private static final Complex[] POLES = {pole(0.47, 0.26), pole(1, 0.25), pole(1.65, 0.8), pole(3.5, 1.5)};

    private final Iir slowBand = Iir.bandPass(2, 0.5, 2, RATE_HZ);
    private final Band[] bands = {new Band(5, 10), new Band(11, 16), new Band(17, 30)};
    private final double[] recent = new double[RECENT_MASK + 1];
    private final double[] ringGain =
            Arrays.stream(POLES).mapToDouble(pole -> 1 - pole.abs()).toArray();
    private final double[] ringRe = new double[POLES.length];
    private final double[] ringIm = new double[POLES.length];
    private final float[] values = new float[COUNT];

    private boolean started;
    private int newest;
    private double previousUv;
    private double joinedUv;
    private double slow;
    private double seen;
    private double slowSum;
    private double wideSum;
    private double deltaSum;
    private double levelSkew;
    private double slopeSkew;

    /** Takes a sample, and returns it shifted so that the signal starts at 0 and does not jump at a gap. */
    double push(double uv, boolean learnable) {
        double change = started ? uv - previousUv : 0;
        joinedUv += change;
        double x = change + 0.99 * recent[newest] + SUBNORMAL_GUARD;
        started = true;
        previousUv = uv;
        newest = (newest + 1) & RECENT_MASK;
        recent[newest] = x;
        for (int k = 0; k < POLES.length; k++) {
            double re = ringGain[k] * x + POLES[k].re() * ringRe[k] - POLES[k].im() * ringIm[k];
            ringIm[k] = POLES[k].re() * ringIm[k] + POLES[k].im() * ringRe[k];
            ringRe[k] = re;
        }
        double before = slow;
        slow = slowBand.step(x);

        double share = learnable ? MEMORY_SHARE : MEMORY_SHARE * UNLEARNABLE_WEIGHT;
        if (!learnable && Math.abs(slow) > 4 * scaleUv() && seen > 0.01) {
            // tACS is so large that even a small share of it would swamp the habits.
            share = 0;
        }
        seen += share * (1 - seen);
        slowSum += share * (Math.abs(slow) - slowSum);
        wideSum += share * (Math.abs(x) - wideSum);
        deltaSum += share * (Math.abs(ringRe[POLES.length - 1]) - deltaSum);
        double perScale = 1 / scaleUv();
        double level = clip(slow * perScale, 4);
        double slope = clip((slow - before) * 15 * perScale, 4);
        levelSkew += share * (level * Math.abs(level) - levelSkew);
        slopeSkew += share * (slope * Math.abs(slope) - slopeSkew);
        for (Band band : bands) {
            band.push(x, level, slope, share);
        }
        return joinedUv;
    }

    /** Empties the filters and keeps the habits. */
    void restart() {
        started = false;
        slow = 0;
        Arrays.fill(recent, 0);
        Arrays.fill(ringRe, 0);
        Arrays.fill(ringIm, 0);
        slowBand.settle(0);
        for (Band band : bands) {
            band.filter.settle(0);
        }
    }

    /** The usual rectified size of the slow band. */
    double scaleUv() {
        return usual(slowSum);
    }

    /** The features now, for a network that last stepped this many samples ago. The array is reused. */
    float[] values(int samplesSinceStep) {
        double perScale = 1 / scaleUv();
        int n = 0;
        for (int lag = 0; lag < LAGS; lag++) {
            set(n++, recent[(newest - lag) & RECENT_MASK] * perScale);
        }
        for (int k = 0; k < POLES.length; k++) {
            set(n++, ringRe[k] * perScale);
            set(n++, ringIm[k] * perScale);
        }
        for (Band band : bands) {
            set(n++, band.levelCoupling);
            set(n++, band.slopeCoupling);
        }
        set(n++, levelSkew);
        set(n++, slopeSkew);
        for (Band band : bands) {
            set(n++, StrictMath.log(band.envelope / usual(band.sum) + 0.1));
            set(n++, StrictMath.log(usual(band.sum) * perScale));
        }
        set(n++, StrictMath.log(usual(wideSum) * perScale));
        set(n++, StrictMath.log(usual(deltaSum) * perScale));
        set(n, samplesSinceStep / (double) STRIDE);
        return values;
    }

    private void set(int index, double value) {
        values[index] = (float) clip(value, LIMIT);
    }

    private double usual(double sum) {
        return (seen > 0 ? sum / seen : 0) + TINY_UV;
    }

    private static double clip(double value, double limit) {
        return Math.max(-limit, Math.min(limit, value));
    }

    private static Complex pole(double centreHz, double halfWidthHz) {
        return Complex.unit(2 * Math.PI * centreHz / RATE_HZ)
                .times(StrictMath.exp(-2 * Math.PI * halfWidthHz / RATE_HZ));
    }

    /** A faster rhythm, and where on the slow wave it tends to burst. */
    private final class Band {
        final Iir filter;
        double envelope;
        double sum;
        double levelCoupling;
        double slopeCoupling;

        Band(double lowHz, double highHz) {
            filter = Iir.bandPass(2, lowHz, highHz, RATE_HZ);
        }

        void push(double x, double level, double slope, double share) {
            envelope += ENVELOPE_SHARE * (Math.abs(filter.step(x)) - envelope);
            sum += share * (envelope - sum);
            double burst = Math.min(envelope / usual(sum), 4) - 1;
            levelCoupling += share * (burst * level - levelCoupling);
            slopeCoupling += share * (burst * slope - slopeCoupling);
        }
    }
}
