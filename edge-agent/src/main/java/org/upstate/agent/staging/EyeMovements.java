package org.upstate.agent.staging;

import org.upstate.core.recording.Stage;

/**
 * What the EOG says about the stage. Slow waves reach the eye electrodes too, so a rapid eye movement is a second in
 * which the EOG, against the EEG, is far stronger than it is in N2 and N3. A rule, not a trained model.
 */
final class EyeMovements {
    private static final int BASELINE_S = 600;
    private static final int FIRST_BASELINE_S = 60;
    private static final double MOVEMENT_RISE = 10;
    private static final double KEPT_EACH_SECOND = 1 - 1.0 / 20;
    private static final double FLAT_UV2 = 1e-4;

    private final BandPower eog = new BandPower(1, 5, 1);
    private final BandPower eeg = new BandPower(1, 5, 1);
    private final RunningMedian baseline = new RunningMedian(BASELINE_S);
    private double movingS;

    void push(double eogUv, double eegUv) {
        eog.push(eogUv);
        eeg.push(eegUv);
    }

    void restart() {
        eog.restart();
        eeg.restart();
        movingS = 0;
    }

    void endSecond(boolean surelyNrem) {
        movingS *= KEPT_EACH_SECOND;
        if (eog.uv2() < FLAT_UV2 || eeg.uv2() < FLAT_UV2) {
            return;
        }
        double ratio = eog.uv2() / eeg.uv2();
        if (baseline.count() >= FIRST_BASELINE_S && ratio > MOVEMENT_RISE * baseline.median()) {
            movingS++;
        }
        if (surelyNrem) {
            baseline.add(ratio);
        }
    }

    /** The factor on the odds of a stage. */
    double evidence(Stage stage) {
        return movingS > 2 && (stage == Stage.R || stage == Stage.W) ? 4 : 1;
    }
}
