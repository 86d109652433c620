package org.upstate.agent.loop;

import static org.upstate.core.protocol.Unit.DECIBELS;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.detect.LookBack;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Condition;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Sound;
import org.upstate.core.protocol.Stop;
import org.upstate.core.recording.Event;

/** Runs the protocol's conditions: asks their triggers, chooses the stimulus and takes it to the interlock. */
final class Conductor {
    /** An arousal this soon after a stimulus is put down to it. */
    private static final double AROUSED_WITHIN_S = 10;

    final VolumeControl volume;

    private final Moment moment;
    private final Inputs inputs;
    private final Interlock interlock;
    private final LoopListener listener;
    private final Lane[] lanes;
    private final Turns turns;
    private final Stimuli stimuli;
    private final SpindleWatch spindles;
    private final LookBack lookBack;
    private final Confirmations confirmations;
    private final @Nullable SuppressionWatch suppression;
    private final @Nullable PredictorWatch prediction;
    private int arousalsLeft;
    private double blamedUntilS = Double.NEGATIVE_INFINITY;
    private boolean asleep;

    /** What the loop has already built, and shares. */
    record Parts(
            Moment moment,
            Inputs inputs,
            Interlock interlock,
            LoopListener listener,
            @Nullable PredictorWatch prediction) {}

    Conductor(Protocol protocol, LoopSettings settings, double horizonS, Parts parts) {
        moment = parts.moment();
        inputs = parts.inputs();
        interlock = parts.interlock();
        listener = parts.listener();
        prediction = parts.prediction();
        stimuli = new Stimuli(protocol);
        spindles = new SpindleWatch(protocol.spindles(), listener);
        // Random's sequence is fixed by its specification, but its first draws from near seeds are alike.
        Random random = new Random(new SplittableRandom(settings.seed()).nextLong());
        lanes = protocol.conditions().stream()
                .map(condition -> new Lane(
                        condition,
                        Triggers.of(condition, protocol, settings, horizonS, spindles, random),
                        new Rounds(condition, random)))
                .toArray(Lane[]::new);
        turns = new Turns(protocol.schedule(), lanes, random, listener);
        lookBack = new LookBack(protocol.slowWaves().lookBack(), this::slowWave);
        confirmations = new Confirmations(protocol.schedule().balance());
        volume = new VolumeControl(protocol.volume());
        Stop.Suppression rule = protocol.stop().suppression();
        suppression = rule == null ? null : new SuppressionWatch(rule);
        arousalsLeft = protocol.stop().arousals();
    }

    /**
     * Shows the detectors the present sample.
     *
     * @param nrem whether the stage is one in which spindles and slow waves are reported
     * @param clean whether it is also free of artefact, and so fit to learn from
     */
    void see(boolean nrem, boolean clean) {
        asleep = nrem;
        double uv = inputs.eeg.uv();
        spindles.see(inputs.spindles.uv(), clean, nrem, moment);
        lookBack.push(uv);
        for (Lane lane : lanes) {
            lane.trigger().see(uv, clean);
        }
        if (suppression != null) {
            suppression.see(uv);
        }
    }

    /** Applies the rules that follow the sleeper's response, and then lets each condition fire. */
    void decide(boolean inStableSleep, boolean aroused) {
        if (interlock.stopped()) {
            return;
        }
        double nowS = moment.nowS;
        volume.update(nowS, aroused, inputs.dagRatio(), spindles);
        if (aroused && nowS <= blamedUntilS) {
            blamedUntilS = Double.NEGATIVE_INFINITY;
            if (--arousalsLeft == 0) {
                interlock.stop(Reason.AROUSALS, nowS);
            }
        }
        if (suppression != null && suppression.suppressed()) {
            interlock.stop(Reason.SUPPRESSION, nowS);
        }
        if (inStableSleep) {
            turns.spend(nowS);
        }
        for (Lane lane : lanes) {
            boolean hasTurn = turns.allows(lane) && !lane.rounds().finished() && !interlock.stopped();
            moment.ready = hasTurn && interlock.closedBecause() == null && !measuring();
            moment.freeAtS = interlock.freeAtS();
            if (!moment.ready
                    && lane.condition().restartsRound()
                    && lane.rounds().rewind()) {
                lane.trigger().roundEnded(nowS);
            }
            double onsetS = lane.trigger().proposeS(moment);
            if (hasTurn && !Double.isNaN(onsetS)) {
                offer(lane, onsetS);
            }
        }
    }

    void restart() {
        spindles.restart();
        lookBack.restart();
        if (prediction != null) {
            prediction.features.restart();
        }
        for (Lane lane : lanes) {
            lane.trigger().restart();
        }
        if (suppression != null) {
            suppression.restart();
        }
    }

    /** Refuses a change that no cue would follow, so that the next one back is heard at once. */
    double changeVolume(double byDb) {
        double topDb = Math.min(volume.highestDb(), interlock.ceilingDb());
        if (Arrays.stream(lanes)
                .flatMap(lane -> lane.condition().items().stream())
                .mapToDouble(volume::levelDb)
                .noneMatch(db -> byDb > 0 ? db < topDb : db > 0)) {
            throw new BadInputException(
                    byDb > 0
                            ? "No cue can be louder: the ceiling is " + DECIBELS.format(topDb) + "."
                            : "No cue can be quieter.");
        }
        volume.trimTo(volume.trimDb() + byDb);
        return volume.trimDb();
    }

    /** Counts an event of the night's earlier run, which ended at {@code untilS}. */
    void recall(Event event, double untilS) {
        switch (event.type()) {
            case Event.CUE, Event.BURST ->
                Arrays.stream(lanes)
                        .filter(lane -> lane.name().equals(event.condition()))
                        .forEach(lane -> recall(lane, event));
            case Event.SLOW_WAVE -> confirmations.recall(event.condition());
            case Event.BLOCK -> turns.recallBlock(untilS - event.onsetS());
            case Event.STAGE -> {
                if (Reason.AROUSAL.word().equals(event.reason()) && event.onsetS() <= blamedUntilS) {
                    blamedUntilS = Double.NEGATIVE_INFINITY;
                    arousalsLeft = Math.max(1, arousalsLeft - 1);
                }
            }
            default -> {}
        }
    }

    void stopIfFinished() {
        if (finished()) {
            interlock.stop(Reason.FINISHED, moment.nowS);
        }
    }

    private void recall(Lane lane, Event stimulus) {
        blamedUntilS = stimulus.onsetS() + stimulus.durationS() + AROUSED_WITHIN_S;
        lane.condition().items().stream()
                .filter(sound -> sound.name().equals(stimulus.item()))
                .findFirst()
                .ifPresent(sound -> volume.recall(sound, stimulus.values().getOrDefault(Event.LEVEL_DB, 0.0)));
        lane.rounds().recall(stimulus.item());
        if (!finished()) {
            turns.recall(lane);
        }
    }

    void missed(Event stimulus) {
        confirmations.forget(stimulus);
        for (Lane lane : lanes) {
            if (lane.name().equals(stimulus.condition()) && stimulus.item() != null) {
                lane.rounds().owe(stimulus.item());
            }
        }
    }

    private void offer(Lane lane, double onsetS) {
        Reason objection = objection(lane.condition(), onsetS);
        Stimulus stimulus;
        if (lane.condition().givesCurrent()) {
            stimulus = stimuli.burst(lane, onsetS, moment.nowS);
        } else {
            Sound sound = lane.rounds().next();
            double levelDb = Math.min(volume.levelDb(sound), interlock.highestLevelDb());
            double chance = prediction == null ? Double.NaN : prediction.chance(onsetS);
            objection = objection == null && prediction != null ? prediction.objection(chance) : objection;
            stimulus = stimuli.cue(lane, sound, levelDb, chance, onsetS, moment.nowS);
        }
        if (interlock.pass(stimulus, objection)) {
            delivered(lane, stimulus);
        }
    }

    private @Nullable Reason objection(Condition condition, double onsetS) {
        double sinceSpindleS = onsetS - spindles.activeS();
        if (sinceSpindleS < condition.noSpindleForS()) {
            return Reason.SPINDLE;
        }
        if (moment.nowS - spindles.activeS() > condition.spindleWithinS()) {
            return Reason.NO_SPINDLE;
        }
        if (measuring()) {
            return Reason.SPACING;
        }
        return confirmations.holds(condition.name()) ? Reason.BALANCE : null;
    }

    private void delivered(Lane lane, Stimulus stimulus) {
        Event event = stimulus.event();
        double endS = event.onsetS() + event.durationS();
        blamedUntilS = endS + AROUSED_WITHIN_S;
        confirmations.await(event);
        if (stimulus instanceof Stimulus.Cue) {
            volume.cued(event.onsetS(), inputs.dagRatio());
            for (Lane each : lanes) {
                each.trigger().stimulated(event.onsetS() - moment.signalS);
            }
        } else if (suppression != null) {
            suppression.burstPlanned();
        }
        if (lane.rounds().advance()) {
            lane.trigger().roundEnded(endS);
        }
        stopIfFinished();
        if (!finished()) {
            turns.pass();
        }
    }

    private boolean finished() {
        return lanes.length > 0
                && Arrays.stream(lanes).allMatch(each -> each.rounds().finished());
    }

    private void slowWave(double onsetAgoS, double durationS, double troughUv, double peakToPeakUv) {
        double onsetS = moment.signalS - onsetAgoS;
        String condition = confirmations.confirm(onsetS, durationS);
        if (asleep || condition != null) {
            Map<String, Double> size = Map.of("trough_uv", troughUv, "peak_to_peak_uv", peakToPeakUv);
            listener.event(
                    new Event(Event.SLOW_WAVE, onsetS, durationS, moment.nowS, onsetS, condition, null, null, size));
        }
    }

    private boolean measuring() {
        return suppression != null && suppression.measuring();
    }
}
