package org.upstate.agent.loop;

import org.jspecify.annotations.Nullable;
import org.upstate.agent.detect.SlowPower;
import org.upstate.agent.staging.ArousalDetector;
import org.upstate.agent.staging.LiveStager;
import org.upstate.core.protocol.Gate;
import org.upstate.core.recording.Stage;

/** Whether the sleeper is in the state that the protocol asks for, and has been for long enough. */
final class SleepGate {
    private static final double POWER_EVERY_S = 0.5;

    private final Gate gate;
    private final Staging staging;
    private final double confidence;
    private final ArousalDetector arousals = new ArousalDetector();
    private final @Nullable SlowPower power;
    private Stage[] stages;
    private Gate.@Nullable Widening widening;
    private double outOfStageS;
    private double neededS;
    private double arousedS = Double.NEGATIVE_INFINITY;
    private double powerDueS;
    private boolean enoughPower;
    private @Nullable Reason sleepReason = Reason.WARMING_UP;

    SleepGate(Gate gate, Staging staging) {
        this.gate = gate;
        this.staging = staging;
        this.confidence = Double.isNaN(gate.confidence()) ? LiveStager.DEFAULT_CONFIDENCE : gate.confidence();
        this.stages = gate.stages().stream().sorted().toArray(Stage[]::new);
        this.widening = gate.widening();
        this.neededS = Math.max(gate.stableForS(), gate.resumeAfterS());
        Gate.SlowWavePower rule = gate.slowWavePower();
        this.power = rule == null ? null : new SlowPower(rule.bandHz(), rule.windowS());
    }

    /** Takes the present sample of the main signal. */
    void see(Derivation eeg, double nowS) {
        arousals.push(eeg.splicedUv());
        Gate.SlowWavePower rule = gate.slowWavePower();
        if (power != null && rule != null) {
            power.push(eeg.uv());
            if (nowS >= powerDueS && power.measure()) {
                powerDueS = nowS + POWER_EVERY_S;
                enoughPower = power.share() > rule.aboveShare();
            }
        }
    }

    void update(double nowS, int stimuli) {
        if (widening != null && nowS >= widening.afterS()) {
            if (stimuli < widening.fewerThan()) {
                stages = widening.stages().stream().sorted().toArray(Stage[]::new);
            }
            widening = null;
        }
        boolean aroused = gate.closesOnArousal() && arousals.active();
        if (aroused) {
            arousedS = nowS;
        }
        Stage stage = staging.stage();
        if (gate.stager() != Gate.Stager.NONE && !inStages()) {
            outOfStageS = nowS;
            boolean startsOver = stage == null || stage == Stage.W;
            neededS = Math.max(neededS, Math.max(gate.resumeAfterS(), startsOver ? gate.stableForS() : 0));
            Reason unknown = staging.isAutomatic() ? Reason.WARMING_UP : Reason.UNSCORED;
            sleepReason = stage == null ? unknown : Reason.STAGE;
            return;
        }
        if (nowS - outOfStageS >= neededS) {
            neededS = 0;
        }
        if (aroused) {
            sleepReason = Reason.AROUSAL;
        } else {
            sleepReason = neededS > 0 || nowS - arousedS < gate.resumeAfterS() ? Reason.SETTLING : null;
        }
    }

    @Nullable
    Reason closedBecause() {
        return sleepReason == null && power != null && !enoughPower ? Reason.SLOW_WAVE_POWER : sleepReason;
    }

    /** Whether the stage rules hold, whatever the power of the moment. */
    boolean inStableSleep() {
        return sleepReason == null;
    }

    boolean aroused() {
        return arousals.active();
    }

    /** Time with no EEG is not time in a stage. */
    void interrupt(double nowS, double gapS) {
        outOfStageS = Math.min(nowS, outOfStageS + gapS);
        arousedS += gapS;
    }

    void restart() {
        if (power != null) {
            power.restart();
        }
        enoughPower = false;
    }

    private boolean inStages() {
        double probability = 0;
        for (Stage stage : stages) {
            probability += staging.probability(stage);
        }
        return probability > 0 && probability >= confidence;
    }
}
