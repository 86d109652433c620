package org.upstate.agent.staging;

import org.upstate.core.recording.Stage;

/** What the chin's EMG says about the stage, against this sleeper's tone in N2 and N3. A rule, not a trained model. */
final class ChinTone {
    private static final int BASELINE_S = 600;
    private static final int FIRST_BASELINE_S = 60;
    /** Long enough for the median to ignore the twitches of REM sleep. */
    private static final int RECENT_S = 9;

    private static final double FLAT_UV2 = 1e-4;

    private final BandPower power = new BandPower(15, 40, 0.5);
    private final RunningMedian recent = new RunningMedian(RECENT_S);
    private final RunningMedian baseline = new RunningMedian(BASELINE_S);
    private double relative = 1;

    void push(double uv) {
        power.push(uv);
    }

    void restart() {
        power.restart();
    }

    void endSecond(boolean surelyNrem) {
        recent.add(power.uv2());
        boolean connected = recent.median() > FLAT_UV2;
        if (connected && surelyNrem) {
            baseline.add(recent.median());
        }
        relative = connected && baseline.count() >= FIRST_BASELINE_S ? recent.median() / baseline.median() : 1;
    }

    /** The factor on the odds of a stage. */
    double evidence(Stage stage) {
        if (relative < 0.5) {
            return stage == Stage.R ? 4 : stage == Stage.W ? 0.25 : 1;
        }
        if (relative > 2 && stage == Stage.R) {
            return 0.25;
        }
        return relative > 4 && stage == Stage.W ? 4 : 1;
    }
}
