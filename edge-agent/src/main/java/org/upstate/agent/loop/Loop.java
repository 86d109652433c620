package org.upstate.agent.loop;

import static org.upstate.core.protocol.Unit.DECIBELS;
import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.BadInputException;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.protocol.Gate;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.SampleClock;
import org.upstate.core.signal.StreamInfo;

/**
 * A pure function of samples, commands and a seed, whose clock is the sample index. One thread owns it. It allocates
 * nothing between events, takes no lock and does no I/O, and how the samples are cut into blocks changes nothing.
 *
 * <p>The background noise of {@code protocol.volume()} is the output's to play, from {@code Clip.background()}.
 */
public final class Loop {
    private static final double LOWEST_RATE_HZ = 40;
    private static final String VOLUME = "volume";
    private static final String THRESHOLD = "threshold";
    private static final String SPARE = "spare";
    private static final String DB = "db";
    private static final String FOR = " for ";

    private final SampleClock clock;
    private final LoopListener listener;
    private final Montage montage;
    private final Inputs inputs;
    private final Staging staging;
    private final SleepGate gate;
    private final Interlock interlock;
    private final Moment moment;
    private final Conductor conductor;
    private final Spares spares;
    private final @Nullable PredictorWatch prediction;
    private final Map<String, String> spareLabels = new HashMap<>();
    private boolean blanked;
    private @Nullable Stage reportedStage;
    private @Nullable Reason reportedReason;
    private boolean reported;
    private @Nullable RuntimeException fault;

    /** Reads the protocol's sounds and predictor, and checks it against the stream and the bed; throws on bad input. */
    public Loop(Protocol protocol, StreamInfo stream, LoopSettings settings, LoopListener listener) {
        settings.ceilings().admit(protocol);
        double rateHz = stream.rateHz();
        clock = new SampleClock(rateHz);
        this.listener = listener;
        montage = new Montage(protocol, settings, stream.name(), stream.labels());
        if (!(rateHz >= LOWEST_RATE_HZ)) {
            throw new BadInputException(stream.name() + ": is sampled at " + rateHz + " Hz; the loop needs at least "
                    + LOWEST_RATE_HZ + " Hz");
        }
        inputs = new Inputs(montage, stream, protocol.gate().dag());
        spares = new Spares(stream.channels().size());
        staging = new Staging(inputs, protocol.gate(), settings.hypnogram());
        gate = new SleepGate(protocol.gate(), staging);
        interlock = new Interlock(protocol, settings, listener);
        double waitS = clock.longestWaitS();
        moment = new Moment(settings.latencyS(), 1 / RATE_HZ + waitS);
        double horizonS = settings.latencyS() + inputs.eeg.delayS() + waitS;
        Gate.Prediction rule = protocol.gate().prediction();
        // A tick waits for its sample, and an onset falls due that much sooner too.
        prediction = rule == null ? null : new PredictorWatch(rule, montage, horizonS + waitS);
        conductor = new Conductor(
                protocol, settings, horizonS, new Conductor.Parts(moment, inputs, interlock, listener, prediction));
    }

    /** Takes the next samples. An unexpected error ends stimulation for good, and is kept in {@link #fault()}. */
    public void accept(SampleBlock block) {
        if (fault != null) {
            return;
        }
        try {
            if (block.firstSample() != clock.sample()) {
                skipTo(block.firstSample());
            }
            float[] uv = block.uv();
            for (int frame = 0; frame < block.frames(); frame++) {
                int offset = frame * block.channels();
                if (spares.inUse()) {
                    take(spares.swapped(uv, offset), 0);
                } else {
                    take(uv, offset);
                }
            }
        } catch (RuntimeException error) {
            fault = error;
            interlock.stop(Reason.FAULT, moment.nowS);
            report();
        }
    }

    /** The technician's pause. */
    public void pause(boolean paused) {
        if (paused != interlock.paused()) {
            interlock.pause(paused, moment.nowS);
            command(paused ? "pause" : "resume");
        }
    }

    /** The technician's score, which overrules any stager for {@code gate.score_holds}; null takes it back. */
    public void score(@Nullable Stage stage) {
        staging.score(stage, moment.nowS);
        command(stage == null ? "score_cleared" : "score_" + stage);
    }

    /** Lets current flow. Only a person at the bedside may be the cause of this call. */
    public void arm(boolean armed) {
        interlock.arm(armed, moment.nowS);
        command(armed ? "arm" : "disarm");
    }

    /** Makes every cue louder or quieter, under the ceilings, and gives the sum of all such changes. */
    public double changeVolume(double byDb) {
        double totalDb = conductor.changeVolume(byDb);
        setting(VOLUME, null, (totalDb > 0 ? "+" : "") + DECIBELS.format(totalDb), totalDb);
        return totalDb;
    }

    /** The sum of the technician's changes to the volume. */
    public double volumeDb() {
        return conductor.volume.trimDb();
    }

    /** Takes the sleeper's hearing threshold for a sound, in place of the protocol's. */
    public void hear(String item, double thresholdDb) {
        conductor.volume.hear(item, thresholdDb);
        setting(THRESHOLD, item, item + " " + DECIBELS.format(thresholdDb), thresholdDb);
    }

    /** Reads a spare channel in place of one that it follows, and says so in words. A channel as its own spare goes back. */
    public String useSpare(String spare, String insteadOf) {
        String words = swap(spare, insteadOf);
        inputs.fail(Reason.WARMING_UP, moment.nowS);
        interlock.cancel(Reason.WARMING_UP, moment.nowS);
        restart();
        listener.event(Event.at(Event.COMMAND, moment.nowS, SPARE, words));
        return words;
    }

    /** For each channel that is replaced, the one that is read in its place. */
    public Map<String, String> spares() {
        return Map.copyOf(spareLabels);
    }

    /** Ends stimulation for the night at once. Staging and detection go on. */
    public void halt(Reason reason) {
        interlock.cancel(reason, moment.nowS);
        interlock.stop(reason, moment.nowS);
    }

    /**
     * Takes up a night that was cut off: its counts, dose, rounds, blocks, levels, spares and stop. Call it first.
     *
     * @param recordedSamples what lies between these and the next block is a gap
     */
    public void resume(List<Event> earlier, long recordedSamples) {
        clock.skipTo(recordedSamples);
        moment.nowS = clock.sampleS();
        for (Event event : earlier) {
            String command = event.type().equals(Event.COMMAND) ? String.valueOf(event.item()) : "";
            double db = event.values().getOrDefault(DB, 0.0);
            switch (command) {
                case VOLUME -> conductor.volume.trimTo(db);
                case THRESHOLD -> conductor.volume.hear(String.valueOf(event.condition()), db);
                case SPARE -> {
                    String[] pair = String.valueOf(event.reason()).split(FOR, 2);
                    swap(pair[0], pair[1]);
                }
                default -> {
                    interlock.recall(event);
                    conductor.recall(event, moment.nowS);
                }
            }
        }
        conductor.stopIfFinished();
    }

    /** Says whether the samples that follow come too late to act on. Cheap enough to call for every block. */
    public void stale(boolean stale) {
        interlock.stale(stale, moment.nowS);
    }

    /** Hears that the output dropped a stimulus, so that its item is not lost from the round. */
    public void missed(Stimulus stimulus) {
        conductor.missed(stimulus.event());
    }

    public Montage montage() {
        return montage;
    }

    /** What the protocol gates cues with, if anything. */
    public @Nullable Predictor predictor() {
        return prediction == null ? null : prediction.predictor;
    }

    @Nullable
    PredictorWatch prediction() {
        return prediction;
    }

    /** The time of the newest sample. */
    public double timeS() {
        return moment.nowS;
    }

    public @Nullable Stage stage() {
        return staging.stage();
    }

    /** How sure the stager is of {@link #stage()}, from 0 to 1. */
    public double confidence() {
        Stage stage = staging.stage();
        return stage == null ? 0 : staging.probability(stage);
    }

    /** Null while the gate is open. */
    public @Nullable Reason closedBecause() {
        return interlock.closedBecause();
    }

    /** What is wrong with the signal; null while it is good. */
    public @Nullable Reason signalFault() {
        return inputs.fault(moment.nowS);
    }

    public boolean paused() {
        return interlock.paused();
    }

    /** How many stimuli have passed the interlock. */
    public int stimuli() {
        return interlock.stimuli();
    }

    public @Nullable RuntimeException fault() {
        return fault;
    }

    private void take(float[] uv, int offset) {
        double nowS = clock.sampleS();
        moment.nowS = nowS;
        boolean wasBlanked = blanked;
        blanked = interlock.blanks(nowS);
        if (wasBlanked && !blanked) {
            restart();
        }
        inputs.take(uv, offset, nowS, blanked);
        if (!blanked && inputs.eeg.lostChannel()) {
            gate.restart();
            conductor.restart();
        }
        for (; clock.tickIsDue(); clock.nextTick()) {
            tick(nowS);
        }
        clock.nextSample();
    }

    private void tick(double nowS) {
        moment.signalS = clock.tickS() - inputs.eeg.delayS();
        if (!blanked) {
            inputs.tick(clock.tickSamplesAgo(), nowS);
            listener.trace(moment.signalS, inputs.centredUv());
        }
        Reason signal = inputs.fault(nowS);
        // Large artefacts say that the sleeper is awake; a dead signal says nothing.
        if (!blanked && signal != Reason.MISSING && signal != Reason.FLAT) {
            staging.see(nowS);
        }
        staging.update(nowS);
        if (!blanked) {
            gate.see(inputs.eeg, nowS);
            if (prediction != null) {
                prediction.see(moment.signalS, inputs.eeg.uv(), signal == null);
            }
            Stage stage = staging.stage();
            boolean nrem = stage != null && stage.isN2OrN3();
            conductor.see(nrem && signal == null, nrem && signal == null && !gate.aroused());
        }
        gate.update(nowS, interlock.stimuli());
        interlock.update(nowS, signal, gate.closedBecause());
        report();
        if (!blanked) {
            conductor.decide(gate.inStableSleep(), gate.aroused());
        }
    }

    private void skipTo(long sample) {
        double fromS = clock.sampleS();
        clock.skipTo(sample);
        double untilS = clock.sampleS();
        moment.nowS = fromS;
        interlock.update(fromS, Reason.MISSING, null);
        gate.interrupt(untilS, untilS - fromS);
        report();
        listener.event(Event.span(Event.GAP, fromS, untilS - fromS, untilS));
        inputs.fail(Reason.MISSING, untilS);
        restart();
    }

    private void restart() {
        inputs.restart();
        gate.restart();
        conductor.restart();
    }

    private void report() {
        Stage stage = staging.stage();
        Reason reason = interlock.closedBecause();
        if (!reported || stage != reportedStage || reason != reportedReason) {
            reported = true;
            reportedStage = stage;
            reportedReason = reason;
            listener.event(Event.at(
                    Event.STAGE,
                    moment.nowS,
                    stage == null ? null : stage.name(),
                    reason == null ? null : reason.word()));
        }
    }

    private String swap(String spare, String insteadOf) {
        int lost = montage.index(insteadOf);
        int other = montage.index(spare);
        if (!montage.uses(montage.label(lost))) {
            throw new BadInputException("The loop does not read " + montage.label(lost) + ", so it needs no spare.");
        }
        spares.use(other, lost);
        spareLabels.put(montage.label(lost), montage.label(other));
        spareLabels.remove(montage.label(lost), montage.label(lost));
        return montage.label(other) + FOR + montage.label(lost);
    }

    private void setting(String name, @Nullable String of, String words, double db) {
        double nowS = moment.nowS;
        listener.event(new Event(Event.COMMAND, nowS, 0, nowS, nowS, of, name, words, Map.of(DB, db)));
    }

    private void command(String name) {
        listener.event(Event.at(Event.COMMAND, moment.nowS, name, null));
    }
}
