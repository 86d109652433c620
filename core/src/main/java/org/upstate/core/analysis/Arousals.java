package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.upstate.core.recording.Stage;

/** Finds arousals after the AASM's rule: faster EEG for 3 s or more, out of at least 10 s of sleep. */
final class Arousals {
    static final String DESCRIPTION =
            "18–30 Hz power over 3 times, or 8–10.5 Hz over 5 times, its median in the minute before,"
                    + " for 3 s or more, after 10 s of sleep without one";

    private static final double STEP_S = 0.5;
    private static final int BASELINE_STEPS = 120;
    private static final int LEAST_STEPS = 6;
    private static final double CALM_S = 10;

    private Arousals() {}

    /** Their onsets. Artefact is not left out, since movement comes with arousal. */
    static List<Double> onsetsS(Trace trace) {
        Night night = trace.night;
        BitSet raised = raised(trace.powers(trace.band(18, 30, 2), STEP_S), 3);
        raised.or(raised(trace.powers(trace.band(8, 10.5, 1), STEP_S), 5));
        // Power flickers, so a dip of one step does not end an arousal.
        for (Values.Run run : Values.runs(raised)) {
            if (raised.get(run.to() + 1)) {
                raised.set(run.to());
            }
        }
        BitSet asleep = night.in(Stage.N1, Stage.N2, Stage.N3, Stage.R);
        List<Double> onsetsS = new ArrayList<>();
        double calmFromS = 0;
        for (Values.Run run : Values.runs(raised)) {
            double onsetS = run.from() * STEP_S;
            if (run.length() >= LEAST_STEPS) {
                // An arousal that ends in waking may fall in an epoch that is scored as wake.
                boolean slept = asleep.get(night.sample(onsetS)) || asleep.get(night.sample(Math.max(0, onsetS - 15)));
                if (slept && onsetS >= calmFromS + CALM_S) {
                    onsetsS.add(onsetS);
                }
                calmFromS = run.to() * STEP_S;
            }
        }
        return onsetsS;
    }

    private static BitSet raised(double[] powers, double times) {
        BitSet raised = new BitSet();
        double usual = Double.NaN;
        for (int i = 0; i < powers.length; i++) {
            if (i % 10 == 0) {
                usual = Values.median(Arrays.copyOfRange(powers, Math.max(0, i - BASELINE_STEPS), i));
            }
            raised.set(i, powers[i] > times * usual);
        }
        return raised;
    }
}
