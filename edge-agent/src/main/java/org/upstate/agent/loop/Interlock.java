package org.upstate.agent.loop;

import org.jspecify.annotations.Nullable;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.agent.stimulus.Waveform;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Stop;
import org.upstate.core.recording.Event;

/** The one door to the sleeper. Nothing else in the loop hands a stimulus to the listener. */
final class Interlock {
    private static final double ROUNDING_S = 1e-9;

    private final Ceilings ceilings;
    private final Stop limits;
    private final double spacingS;
    private final double blankingS;
    private final double latencyS;
    private final LoopListener listener;
    private @Nullable Reason closedBecause = Reason.WARMING_UP;
    private boolean paused;
    private boolean stale;
    private boolean armed;
    private @Nullable Reason stoppedBecause;
    private int stimuli;
    private double currentS;
    private double chargeMc;
    private double lastLevelDb = Double.POSITIVE_INFINITY;
    private double firstOnsetS = Double.POSITIVE_INFINITY;
    private double lastOnsetS = Double.NEGATIVE_INFINITY;
    private double lastEndS = Double.NEGATIVE_INFINITY;
    private double burstOnsetS;
    private double burstEndS = Double.NEGATIVE_INFINITY;
    private @Nullable Waveform running;

    Interlock(Protocol protocol, LoopSettings settings, LoopListener listener) {
        this.ceilings = settings.ceilings();
        this.limits = protocol.stop();
        this.spacingS = protocol.schedule().spacingS();
        this.blankingS = protocol.current() == null ? 0 : protocol.current().blankingS();
        this.latencyS = settings.latencyS();
        this.listener = listener;
    }

    /** Sets the gate for this sample, from what is wrong with the signal and with the sleep. */
    void update(double nowS, @Nullable Reason signal, @Nullable Reason sleep) {
        if (nowS + latencyS - firstOnsetS >= limits.afterS()) {
            stop(Reason.TIME, nowS);
        }
        if (signal == Reason.MISSING) {
            cancel(signal, nowS);
        }
        if (stoppedBecause != null) {
            closedBecause = Reason.STOPPED;
        } else if (paused || stale) {
            closedBecause = paused ? Reason.PAUSED : Reason.STALE;
        } else if (signal != null) {
            closedBecause = signal;
        } else {
            closedBecause = blanks(nowS) ? Reason.BLANKING : sleep;
        }
    }

    /**
     * Delivers the stimulus, or logs why not.
     *
     * @param objection the protocol's own reason to withhold it, if it has one
     */
    boolean pass(Stimulus stimulus, @Nullable Reason objection) {
        Event event = stimulus.event();
        Reason refusal = closedBecause != null ? closedBecause : objection;
        if (refusal == null) {
            refusal = refusal(stimulus);
        }
        if (refusal != null) {
            listener.event(event.withheld(refusal.word()));
            if (refusal == Reason.DOSE || refusal == Reason.TIME) {
                stop(refusal, event.decidedS());
            }
            return false;
        }
        count(event);
        if (stimulus instanceof Stimulus.Cue cue) {
            lastLevelDb = cue.levelDb();
        } else if (stimulus instanceof Stimulus.Burst burst) {
            running = burst.waveform();
            burstOnsetS = lastOnsetS;
            burstEndS = lastEndS;
            currentS += running.durationS();
            chargeMc += running.chargeMc();
        }
        listener.stimulus(stimulus);
        if (stimuli >= limits.stimuli()) {
            stop(Reason.COUNT, event.decidedS());
        }
        return true;
    }

    /** Counts an event of the night's earlier run. A fault is not recalled, since the restart is its cure. */
    void recall(Event event) {
        if (event.type().equals(Event.CUE)) {
            count(event);
            lastLevelDb = event.values().getOrDefault(Event.LEVEL_DB, lastLevelDb);
        } else if (event.type().equals(Event.BURST)) {
            count(event);
            // A stimulator on a start pulse runs on after a crash.
            burstOnsetS = lastOnsetS;
            burstEndS = lastEndS;
            currentS += event.durationS();
            chargeMc += event.values().getOrDefault(Event.CHARGE_MC, 0.0);
        } else if (event.type().equals(Event.STOP) && !Reason.FAULT.word().equals(event.reason())) {
            stoppedBecause = Reason.STOPPED;
        }
        if (stimuli >= limits.stimuli()) {
            stoppedBecause = Reason.COUNT;
        }
    }

    /** Ends stimulation for the night. What already passed plays out, unless the loop itself has failed. */
    void stop(Reason reason, double nowS) {
        if (reason == Reason.FAULT) {
            listener.cancel(reason);
        }
        if (stoppedBecause == null) {
            stoppedBecause = reason;
            closedBecause = Reason.STOPPED;
            listener.event(Event.at(Event.STOP, nowS, null, reason.word()));
        }
    }

    void pause(boolean on, double nowS) {
        paused = on;
        if (on) {
            cancel(Reason.PAUSED, nowS);
        }
    }

    void stale(boolean on, double nowS) {
        stale = on;
        if (on) {
            cancel(Reason.STALE, nowS);
        }
    }

    void arm(boolean on, double nowS) {
        armed = on;
        if (!on) {
            cancel(Reason.NOT_ARMED, nowS);
        }
    }

    /** Drops what has not started and cuts a current short. Its whole dose stays counted. */
    void cancel(Reason reason, double nowS) {
        if (nowS >= lastEndS) {
            return;
        }
        if (running != null && nowS < burstEndS) {
            burstEndS = burstOnsetS
                    + running.cutShort(nowS + latencyS - burstOnsetS).durationS();
        }
        lastEndS = nowS;
        listener.cancel(reason);
    }

    /** Whether current swamps the EEG, or has only just ceased to. */
    boolean blanks(double nowS) {
        return nowS >= burstOnsetS && nowS < burstEndS + blankingS;
    }

    /** The soonest onset that the spacing allows. */
    double freeAtS() {
        return Math.max(Math.max(lastOnsetS + spacingS, lastEndS), burstEndS + blankingS);
    }

    double ceilingDb() {
        return ceilings.levelDb();
    }

    /** The highest level that the next cue may have. */
    double highestLevelDb() {
        return Math.min(ceilings.levelDb(), lastLevelDb + ceilings.stepDb());
    }

    @Nullable
    Reason closedBecause() {
        return closedBecause;
    }

    boolean paused() {
        return paused;
    }

    boolean stopped() {
        return stoppedBecause != null;
    }

    int stimuli() {
        return stimuli;
    }

    private void count(Event stimulus) {
        stimuli++;
        firstOnsetS = Math.min(firstOnsetS, stimulus.onsetS());
        lastOnsetS = stimulus.onsetS();
        lastEndS = stimulus.onsetS() + stimulus.durationS();
    }

    private @Nullable Reason refusal(Stimulus stimulus) {
        Event event = stimulus.event();
        // Each test is written so that a value which is not a number fails it.
        if (!(event.onsetS() >= event.decidedS() + latencyS - ROUNDING_S)) {
            return Reason.LATE;
        }
        if (event.onsetS() < freeAtS() - ROUNDING_S) {
            return Reason.SPACING;
        }
        if (event.onsetS() - firstOnsetS > limits.afterS()) {
            return Reason.TIME;
        }
        if (stimuli >= ceilings.stimuli()) {
            return Reason.DOSE;
        }
        if (stimulus instanceof Stimulus.Cue cue) {
            return cue.levelDb() <= highestLevelDb() ? null : Reason.CEILING;
        }
        Waveform waveform = ((Stimulus.Burst) stimulus).waveform();
        if (!armed) {
            return Reason.NOT_ARMED;
        }
        if (!(waveform.peakMa() <= ceilings.peakMa() && waveform.durationS() > 0)) {
            return Reason.CEILING;
        }
        boolean withinDose = currentS + waveform.durationS() <= Math.min(ceilings.currentS(), limits.currentS())
                && chargeMc + waveform.chargeMc() <= Math.min(ceilings.chargeMc(), limits.chargeMc());
        return withinDose ? null : Reason.DOSE;
    }
}
