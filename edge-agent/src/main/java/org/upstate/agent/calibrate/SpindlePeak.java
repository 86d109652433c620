package org.upstate.agent.calibrate;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import java.util.List;
import org.upstate.core.protocol.Unit;
import org.upstate.core.signal.Welch;

/** A sleeper's spindle frequency: where the N2 spectrum stands highest above a power law through 7 and 18 Hz. */
final class SpindlePeak {
    private static final double WINDOW_S = 4;
    private static final int LEAST_WINDOWS = 30;
    private static final double LEAST_PROMINENCE_DB = 2;
    private static final double HALF_BAND_HZ = 2;

    private final Welch welch = new Welch(WINDOW_S, RATE_HZ);
    private final double[] window = new double[(int) (WINDOW_S * RATE_HZ)];
    private final double[] power = new double[window.length / 2];
    private int filled;
    private int windows;

    void push(double uv, boolean cleanN2) {
        window[filled] = uv;
        filled = cleanN2 ? filled + 1 : 0;
        if (filled == window.length) {
            double[] density = welch.density(window, 0, window.length);
            for (int bin = 0; bin < power.length; bin++) {
                power[bin] += density[bin];
            }
            windows++;
            filled = 0;
        }
    }

    Measurement measure() {
        if (windows < LEAST_WINDOWS) {
            return Measurement.none("Spindle frequency: not measured; it needs two minutes of N2");
        }
        double slope = (levelDb(18) - levelDb(7)) / Math.log(18.0 / 7);
        double peakHz = Double.NaN;
        double highestDb = LEAST_PROMINENCE_DB;
        for (double hertz = 10.5; hertz <= 16; hertz += welch.stepHz()) {
            double aboveDb = levelDb(hertz) - levelDb(7) - slope * Math.log(hertz / 7);
            if (aboveDb > highestDb) {
                highestDb = aboveDb;
                peakHz = hertz;
            }
        }
        if (Double.isNaN(peakHz)) {
            return Measurement.none("Spindle frequency: not measured; the N2 spectrum has no sigma peak");
        }
        return new Measurement(
                "Spindle frequency: " + Unit.HERTZ.format(peakHz),
                List.of("spindles.band=" + Unit.NONE.format(peakHz - HALF_BAND_HZ) + "-"
                        + Unit.HERTZ.format(peakHz + HALF_BAND_HZ)));
    }

    private double levelDb(double hertz) {
        int bin = (int) Math.round(hertz / welch.stepHz());
        return 10 * Math.log10(power[bin - 1] + power[bin] + power[bin + 1]);
    }
}
