package org.upstate.core.analysis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.upstate.core.recording.Event;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Figure.Kind;
import org.upstate.core.report.Figure.Series;
import org.upstate.core.report.Section;
import org.upstate.core.signal.Fir;
import org.upstate.core.signal.Iir;

/** Slow-wave power after each burst of current against that before it, through the night. */
final class Bursts {
    static final String DESCRIPTION =
            "log power at 0.5–1.2 Hz, 3–10 s after a burst's end less the 7 s before its onset, over the SD of"
                    + " such windows in N2 and N3. Each burst and the 2 s after it count as a gap, on sham nights too";

    private static final double WAIT_S = 3;
    private static final double WINDOW_S = 7;
    private static final double LEAST_S = 2;

    private final Trace main;
    private final float[] slow;

    private Bursts(Trace main) {
        this.main = main;
        slow = Fir.of(Iir.bandPass(2, 0.5, 1.2, main.night.rateHz), main.night.sample(10))
                .apply(main.uv);
    }

    static void write(Trace main, Findings findings) {
        Bursts bursts = new Bursts(main);
        double sd = Values.sd(Arrays.stream(Values.steps(0, main.night.durationS(), WINDOW_S))
                .map(bursts::logPower)
                .toArray());
        main.night
                .byCondition(Event.BURST)
                .forEach((condition, some) -> bursts.regress(condition, some, sd, findings.ofEeg(Section.EFFECTS)));
    }

    private void regress(String condition, List<Event> bursts, double sd, Findings.Part part) {
        double[] changes = bursts.stream()
                .mapToDouble(burst ->
                        (logPower(burst.onsetS() + burst.durationS() + WAIT_S) - logPower(burst.onsetS() - WINDOW_S))
                                / sd)
                .toArray();
        double[] numbers = Values.steps(1, bursts.size(), 1);
        int[] known = IntStream.range(0, changes.length)
                .filter(i -> Double.isFinite(changes[i]))
                .toArray();
        double[] x = Arrays.stream(known).mapToDouble(i -> numbers[i]).toArray();
        double meanX = Values.mean(x);
        double meanY = Values.mean(changes);
        double covariance = known.length < 3
                ? Double.NaN
                : Arrays.stream(known)
                                .mapToDouble(i -> (numbers[i] - meanX) * (changes[i] - meanY))
                                .sum()
                        / (known.length - 1);
        double slope = covariance / Math.pow(Values.sd(x), 2);
        if (known.length < 3) {
            part.notice("Under three bursts of the condition " + condition
                    + " have 2 s of clean N2 or N3 both before and after them, so there is no trend.");
        }
        part.measure("bursts_measured", "Bursts with clean EEG before and after", "", condition, known.length);
        part.measure("burst_power_change", "Change in slow-wave power after a burst", "z", condition, meanY);
        part.measure("burst_power_slope", "Its trend", "z/100 bursts", condition, 100 * slope);
        part.measure(
                "burst_power_r",
                "Its correlation with the burst's number",
                "",
                condition,
                covariance / Values.sd(x) / Values.sd(changes));
        part.plot(
                        "bursts-" + condition,
                        "Slow-wave power after each burst: " + condition,
                        "At " + main.label
                                + ", 3–10 s after the burst against the 7 s before it. Above 0, slow waves were enhanced.")
                .draw(
                        Kind.POINTS,
                        Axis.of("Burst", "number", numbers),
                        Axis.of("Change in power", "z"),
                        List.of(
                                Series.of("Bursts", changes),
                                Series.of(
                                        "Least-squares line",
                                        Arrays.stream(numbers)
                                                .map(number -> meanY + slope * (number - meanX))
                                                .toArray())));
    }

    /** Of the clean N2 and N3 in the window that starts here. */
    private double logPower(double fromS) {
        Night night = main.night;
        int from = Math.max(0, night.sample(fromS));
        BitSet clean = main.nrem.get(from, Math.max(from, night.sample(fromS + WINDOW_S)));
        return clean.cardinality() < night.sample(LEAST_S)
                ? Double.NaN
                : Math.log(clean.stream()
                        .mapToDouble(i -> slow[from + i] * slow[from + i])
                        .average()
                        .orElseThrow());
    }
}
