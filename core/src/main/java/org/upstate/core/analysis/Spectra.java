package org.upstate.core.analysis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.upstate.core.signal.Welch;

/** Power spectra of a trace, by Welch's method. */
final class Spectra {
    static final double[] HZ = Values.steps(0.5, 30, 0.25);

    private static final double WINDOW_S = 4;

    private final Trace trace;
    private final Welch welch;

    Spectra(Trace trace) {
        this.trace = trace;
        welch = new Welch(WINDOW_S, trace.night.rateHz);
    }

    /** In µV²/Hz at {@link #HZ}, from the windows that lie wholly in the mask. Its trials are windows. */
    Average in(BitSet mask) {
        double[] sum = new double[HZ.length];
        int windows = 0;
        for (Values.Run run : Values.runs(mask)) {
            int some = (int) (run.length() / trace.night.rateHz / (WINDOW_S / 2)) - 1;
            double[] density = some < 1 ? new double[0] : between(run.from(), run.to());
            if (density.length > 0 && !Double.isNaN(density[0])) {
                Arrays.setAll(sum, i -> sum[i] + some * density[i]);
                windows += some;
            }
        }
        double total = windows;
        return new Average(
                windows, Arrays.stream(sum).map(value -> value / total).toArray());
    }

    /** NaN above Nyquist, and throughout when no window is whole. */
    double[] between(int from, int to) {
        double[] uv = new double[to - from];
        for (int i = 0; i < uv.length; i++) {
            uv[i] = trace.uv[from + i];
        }
        double[] density = welch.density(uv, 0, uv.length);
        return Arrays.stream(HZ)
                .map(hz -> Math.round(hz / welch.stepHz()))
                .map(bin -> bin < density.length ? density[(int) bin] : Double.NaN)
                .toArray();
    }

    /** In µV². */
    static double power(Average spectrum, double lowHz, double highHz) {
        return IntStream.range(0, HZ.length)
                .filter(i -> HZ[i] >= lowHz && HZ[i] <= highHz)
                .mapToDouble(i -> spectrum.mean()[i] / WINDOW_S)
                .sum();
    }

    static double[] decibels(double[] density) {
        return Arrays.stream(density).map(value -> 10 * Math.log10(value)).toArray();
    }
}
