package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jtransforms.fft.DoubleFFT_1D;
import org.upstate.core.analysis.Values.Run;
import org.upstate.core.signal.Fir;

/** YASA's spindles: sigma's share of the power, its correlation with the broad band and its RMS must all be high. */
final class YasaSpindles {
    private static final double LEAST_SHARE = 0.2;
    private static final double LEAST_CORRELATION = 0.65;
    private static final double MOST_THRESHOLD_UV = 10;
    private static final double LOW_HZ = 12;
    private static final double STEP_S = 0.1;
    private static final double HALF_WINDOW_S = 0.15;
    private static final double SPLINE_POLE = Math.sqrt(3) - 2;

    private interface Window {
        double of(int from, int to);
    }

    private final Night night;
    private final double highHz;
    private final float[] broad;
    private final float[] sigma;
    private final int hop;
    private final double[] taper;
    private final DoubleFFT_1D fft;
    /** Worked out only where the cheaper tests pass. */
    private final double[] shares;

    YasaSpindles(Trace trace, double highHz) {
        this.highHz = highHz;
        night = trace.night;
        broad = Fir.bandPass(1, 30, night.rateHz).apply(trace.uv);
        sigma = trace.band(LOW_HZ, highHz, 1.5);
        taper = new double[(int) (2 * night.rateHz)];
        Arrays.setAll(taper, i -> 0.5 - 0.5 * Math.cos(2 * Math.PI * i / taper.length));
        fft = new DoubleFFT_1D(taper.length);
        hop = taper.length - (int) (taper.length - 0.2 * night.rateHz);
        shares = Values.missing(broad.length / hop + 2);
    }

    List<Run> find(BitSet included) {
        float[] rms = stepped((from, to) -> Math.sqrt(Values.power(sigma, from, to)));
        float[] correlation = stepped(this::correlation);
        double thresholdUv = thresholdUv(Values.sample(rms, included, night.sample(STEP_S)));
        int smoothing = (int) (0.1 * night.rateHz);
        BitSet near = new BitSet();
        Values.where(included, i -> rms[i] >= thresholdUv).stream()
                .forEach(i -> near.set(Math.max(0, i - smoothing), Math.min(rms.length, i + smoothing + 1)));
        byte[] passes = new byte[rms.length];
        Values.both(near, included).stream()
                .forEach(i -> passes[i] = (byte) ((rms[i] >= thresholdUv ? 1 : 0)
                        + (correlation[i] >= LEAST_CORRELATION ? 1 : 0)
                        + (share(i) >= LEAST_SHARE ? 1 : 0)));
        BitSet found = Values.where(near, i -> {
            int sum = 0;
            for (int k = Math.max(0, i - smoothing / 2);
                    k < Math.min(passes.length, i - smoothing / 2 + smoothing);
                    k++) {
                sum += passes[k];
            }
            return sum > 2 * smoothing;
        });
        List<Run> joined = new ArrayList<>();
        for (Run run : Values.runs(found)) {
            int last = joined.size() - 1;
            if (last >= 0 && run.from() - joined.get(last).to() < 0.5 * night.rateHz) {
                joined.set(last, new Run(joined.get(last).from(), run.to() - 1));
            } else {
                joined.add(new Run(run.from(), run.to() - 1));
            }
        }
        joined.removeIf(run -> run.length() <= 0.5 * night.rateHz || run.length() >= 2 * night.rateHz);
        return joined;
    }

    /** The plain mean, and the SD without the highest and lowest tenth. */
    private static double thresholdUv(double[] rms) {
        Arrays.sort(rms);
        double[] middle = Arrays.copyOfRange(rms, rms.length / 10, rms.length - rms.length / 10);
        return Math.min(MOST_THRESHOLD_UV, Values.mean(rms) + 1.5 * Values.sd(middle));
    }

    /** A measure of 0.3 s windows, taken every 0.1 s and brought to every sample by a cubic spline. */
    private float[] stepped(Window measure) {
        double[] knots = new double[(int) (night.durationS() / STEP_S) + 4];
        for (int k = 0; k < knots.length; k++) {
            int from = (int) Math.max(0, ((k - 1) * STEP_S - HALF_WINDOW_S) * night.rateHz);
            int to = (int) Math.min(sigma.length, ((k - 1) * STEP_S + HALF_WINDOW_S) * night.rateHz);
            double value = measure.of(from, to);
            // One pass each way turns values into the weights of B-splines.
            knots[k] = 6 * (Double.isFinite(value) ? value : 0) + (k == 0 ? 0 : SPLINE_POLE * knots[k - 1]);
        }
        for (int k = knots.length - 1; k >= 0; k--) {
            knots[k] = SPLINE_POLE * ((k + 1 == knots.length ? 0 : knots[k + 1]) - knots[k]);
        }
        float[] values = new float[sigma.length];
        double stepsASample = 1 / night.rateHz / STEP_S;
        for (int i = 0; i < values.length; i++) {
            int k = (int) (i * stepsASample);
            double t = i * stepsASample - k;
            double u = 1 - t;
            values[i] = (float) ((u * u * u * knots[k]
                            + (4 - 3 * t * t * (1 + u)) * knots[k + 1]
                            + (4 - 3 * u * u * (1 + t)) * knots[k + 2]
                            + t * t * t * knots[k + 3])
                    / 6);
        }
        return values;
    }

    private double correlation(int from, int to) {
        double x = 0;
        double y = 0;
        double xx = 0;
        double yy = 0;
        double xy = 0;
        for (int i = from; i < to; i++) {
            x += sigma[i];
            y += broad[i];
            xx += sigma[i] * sigma[i];
            yy += broad[i] * broad[i];
            xy += sigma[i] * broad[i];
        }
        int n = to - from;
        return (xy - x * y / n) / Math.sqrt((xx - x * x / n) * (yy - y * y / n));
    }

    private double share(int sample) {
        double before = frame(sample / hop);
        return before + (frame(sample / hop + 1) - before) * (sample % hop) / hop;
    }

    private double frame(int index) {
        if (Double.isNaN(shares[index])) {
            double[] spectrum = new double[2 * taper.length];
            int origin = index * hop - taper.length / 2;
            for (int i = Math.max(0, -origin); i < Math.min(taper.length, broad.length - origin); i++) {
                spectrum[i] = Float.isNaN(broad[origin + i]) ? 0 : taper[i] * broad[origin + i];
            }
            fft.realForwardFull(spectrum);
            double inSigma = 0;
            double inAll = 0;
            for (int k = 1; k <= taper.length / 2; k++) {
                double hz = k * night.rateHz / taper.length;
                double power = spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1];
                inAll += hz >= 1 && hz <= 30 ? power : 0;
                inSigma += hz >= LOW_HZ && hz <= highHz ? power : 0;
            }
            shares[index] = inSigma / inAll;
        }
        return shares[index];
    }
}
