package org.upstate.agent.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.upstate.core.protocol.Gate;
import org.upstate.core.protocol.Unit;
import org.upstate.core.recording.Stage;

/** The DAG ratios that best part a night's stages. REM is left out, since the ratio has no class for it. */
final class DagThresholds {
    private static final int LEAST_EPOCHS = 12;

    private final Sample wake = new Sample();
    private final Sample n1 = new Sample();
    private final Sample light = new Sample();
    private final Sample n2 = new Sample();
    private final Sample n3 = new Sample();
    private final Sample deep = new Sample();

    void add(Stage stage, double ratio) {
        switch (stage) {
            case W -> wake.add(ratio);
            case N1 -> n1.add(ratio);
            case N2 -> n2.add(ratio);
            case N3 -> n3.add(ratio);
            case R -> {
                return;
            }
        }
        (stage.isN2OrN3() ? deep : light).add(ratio);
    }

    Measurement measure(Gate.Dag before) {
        if (light.size() < LEAST_EPOCHS || deep.size() < LEAST_EPOCHS) {
            return Measurement.none("DAG: not measured; it needs a minute each of W or N1, and of N2 or N3");
        }
        double sleep = parting(light, deep);
        // With too few epochs for another border, it keeps its distance from the one that the gate uses.
        double drowsy = enough(wake, n1) ? parting(wake, n1) : sleep * before.n1() / Math.max(before.n2(), 1e-9);
        double slowWave = enough(n2, n3) ? parting(n2, n3) : sleep * before.n3() / Math.max(before.n2(), 1e-9);
        List<String> settings = new ArrayList<>();
        settings.add("gate.dag.n1=" + Unit.NONE.format(Math.min(drowsy, sleep)));
        settings.add("gate.dag.n2=" + Unit.NONE.format(sleep));
        settings.add("gate.dag.n3=" + Unit.NONE.format(Math.max(slowWave, sleep)));
        return new Measurement(
                String.format(
                        Locale.ROOT,
                        "DAG: on this night, n2 lets through %.0f %% of N2 and N3, and %.0f %% of W and N1",
                        100 - 100 * shareBelow(deep.sorted(), sleep),
                        100 - 100 * shareBelow(light.sorted(), sleep)),
                settings);
    }

    private static boolean enough(Sample lower, Sample upper) {
        return lower.size() >= LEAST_EPOCHS && upper.size() >= LEAST_EPOCHS;
    }

    /** The threshold at which the two shares on the right side have the largest sum, midway across any gap. */
    private static double parting(Sample lower, Sample upper) {
        double[] low = lower.sorted();
        double[] high = upper.sorted();
        double best = Double.NEGATIVE_INFINITY;
        double threshold = high[0];
        for (int i = 0, below = 0; i < high.length; i++) {
            while (below < low.length && low[below] < high[i]) {
                below++;
            }
            double parted = (double) below / low.length - (double) i / high.length;
            if (parted > best) {
                best = parted;
                threshold = below == 0 ? high[i] : Math.sqrt(low[below - 1] * high[i]);
            }
        }
        return threshold;
    }

    private static double shareBelow(double[] values, double threshold) {
        return (double) Arrays.stream(values).filter(value -> value < threshold).count() / values.length;
    }
}
