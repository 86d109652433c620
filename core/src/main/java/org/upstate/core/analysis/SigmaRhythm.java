package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Figure.Kind;
import org.upstate.core.report.Figure.Series;
import org.upstate.core.report.Section;

/** When spindles come: the lags between them, and the autocorrelation and spectrum of sigma's RMS. */
final class SigmaRhythm {
    private static final double[] LAGS_S = Values.steps(0.25, 29.75, 0.5);
    private static final double[] HZ = Values.steps(0.005, 1, 0.005);
    private static final double STEP_S = 0.2;
    private static final int SHOWN_STEPS = 50;
    private static final int SPECTRUM_STEPS = 750;
    private static final double LEAST_MINUTES = 10;

    private SigmaRhythm() {}

    static void write(Trace main, Waves waves, Findings findings) {
        Findings.Part part = findings.ofEeg(Section.EVENTS);
        lags(main, waves.spindles(), part);
        double[] covariance = autocovariance(main);
        double[] timesS = Values.steps(-SHOWN_STEPS * STEP_S, SHOWN_STEPS * STEP_S, STEP_S);
        double[] correlation = IntStream.rangeClosed(-SHOWN_STEPS, SHOWN_STEPS)
                .mapToDouble(lag -> covariance[Math.abs(lag)] / covariance[0])
                .toArray();
        part.grid(
                "sigma_autocorrelation",
                null,
                "",
                Map.of(main.label, new Average(covariance[0] > 0 ? 1 : 0, correlation)),
                new double[0],
                timesS);
        part.plot(
                        "sigma-autocorrelation",
                        "Autocorrelation of sigma",
                        "Of the 11–16 Hz RMS at " + main.label
                                + ". A dip beside the peak is the spindles' refractory period.")
                .draw(
                        Kind.LINES,
                        Axis.of("Lag", "s", timesS),
                        Axis.of("Correlation", "r"),
                        List.of(Series.of("", correlation)));
        boolean enough = main.night.minutes(main.nrem) >= LEAST_MINUTES;
        double[] spectrum = Arrays.stream(HZ)
                .map(hz -> enough ? density(covariance, hz) : Double.NaN)
                .toArray();
        part.grid(
                "sigma_spectrum",
                null,
                "1/Hz",
                Map.of(main.label, new Average(enough ? 1 : 0, spectrum)),
                HZ,
                new double[0]);
        part.plot(
                        "sigma-spectrum",
                        "Spectrum of sigma",
                        "Of the 11–16 Hz RMS at " + main.label
                                + ", as a share of its variance. Peaks are expected near 0.02 and 0.2 Hz.")
                .draw(
                        Kind.LINES,
                        Axis.of("Frequency", "Hz", HZ),
                        Axis.of("Density", "1/Hz"),
                        List.of(Series.of("", spectrum)));
        part.measure("sigma_infraslow_peak", "Sigma rhythm, 0.01–0.06 Hz", "Hz", null, peakHz(spectrum, 0.01, 0.06));
        part.measure("sigma_refractory_peak", "Sigma rhythm, 0.1–0.5 Hz", "Hz", null, peakHz(spectrum, 0.1, 0.5));
    }

    /** A lag counts only when all of it is clean N2 or N3, since a spindle could have been missed elsewhere. */
    private static void lags(Trace main, List<Spindle> spindles, Findings.Part part) {
        List<Double> lagsS = new ArrayList<>();
        for (int i = 1; i < spindles.size(); i++) {
            if (main.night.covers(
                    main.nrem, spindles.get(i - 1).onsetS(), spindles.get(i).onsetS())) {
                lagsS.add(spindles.get(i).onsetS() - spindles.get(i - 1).onsetS());
            }
        }
        double[] shares = Arrays.stream(LAGS_S)
                .map(middleS -> Values.percent(lagsS, lagS -> lagS >= middleS - 0.25 && lagS < middleS + 0.25))
                .toArray();
        part.measure(
                "spindle_lag_median",
                "Median lag between spindles",
                "s",
                null,
                Values.median(lagsS.stream().mapToDouble(Double::doubleValue).toArray()));
        part.grid(
                "spindle_lags",
                null,
                "%",
                Map.of(main.label, new Average(lagsS.size(), shares)),
                new double[0],
                LAGS_S);
        part.plot(
                        "spindle-lags",
                        "Lags between spindles",
                        "From one onset to the next at " + main.label + ", " + lagsS.size() + " lags in all.")
                .draw(
                        Kind.BARS,
                        Axis.of("Lag", "s", LAGS_S),
                        Axis.of("Share of lags", "%"),
                        List.of(Series.of("", shares)));
    }

    /** From the pairs of moments that are both clean, so nothing is filled in. Each stage loses its own mean. */
    private static double[] autocovariance(Trace main) {
        Night night = main.night;
        int steps = (int) (night.durationS() / STEP_S);
        double[] rms = new double[steps];
        double[] known = new double[steps];
        for (Stage stage : List.of(Stage.N2, Stage.N3)) {
            BitSet mask = main.cleanIn(stage);
            int[] within = IntStream.range(0, steps)
                    .filter(i -> night.covers(mask, (i - 1) * STEP_S, (i + 1) * STEP_S))
                    .toArray();
            for (int i : within) {
                rms[i] = Math.sqrt(
                        Values.power(main.sigma, night.sample((i - 1) * STEP_S), night.sample((i + 1) * STEP_S)));
                known[i] = 1;
            }
            double mean =
                    Arrays.stream(within).mapToDouble(i -> rms[i]).average().orElse(0);
            Arrays.stream(within).forEach(i -> rms[i] -= mean);
        }
        double[] covariance = new double[SPECTRUM_STEPS];
        for (int lag = 0; lag < covariance.length; lag++) {
            double sum = 0;
            double pairs = 0;
            for (int i = lag; i < steps; i++) {
                sum += rms[i] * rms[i - lag];
                pairs += known[i] * known[i - lag];
            }
            covariance[lag] = sum / pairs;
        }
        return covariance;
    }

    /** Blackman and Tukey's estimate, with a Hann window over the lags. */
    private static double density(double[] covariance, double hz) {
        double sum = covariance[0];
        for (int lag = 1; lag < covariance.length; lag++) {
            sum += (1 + Math.cos(Math.PI * lag / covariance.length))
                    * covariance[lag]
                    * Math.cos(2 * Math.PI * hz * lag * STEP_S);
        }
        return Math.max(0, 2 * STEP_S * sum / covariance[0]);
    }

    /** The highest local peak within the band, if it has one. */
    private static double peakHz(double[] spectrum, double lowHz, double highHz) {
        int best = -1;
        for (int i = 1; i + 1 < HZ.length; i++) {
            boolean peak = HZ[i] >= lowHz
                    && HZ[i] <= highHz
                    && spectrum[i] > spectrum[i - 1]
                    && spectrum[i] >= spectrum[i + 1];
            best = peak && (best < 0 || spectrum[i] > spectrum[best]) ? i : best;
        }
        return best < 0 ? Double.NaN : HZ[best];
    }
}
