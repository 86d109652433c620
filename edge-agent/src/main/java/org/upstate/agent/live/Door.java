package org.upstate.agent.live;

import java.util.Map;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ObjLongConsumer;
import org.jctools.queues.MpscUnboundedArrayQueue;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.output.Delivery;
import org.upstate.agent.source.SimulatedSource;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.agent.stimulus.Waveform;
import org.upstate.core.link.Message;
import org.upstate.core.recording.Event;

/**
 * What any thread can do to hold stimulation back at once, without waiting for the loop; and where each stimulus's
 * fate is collected.
 */
final class Door implements Delivery {
    /** Data older than this is not acted on. */
    static final long STALE_NANOS = 250_000_000;

    /** For the scribe. */
    final Queue<Event> events = new MpscUnboundedArrayQueue<>(1024);
    /** For the scribe too: each stimulus as it goes to its output. */
    final Queue<Event> intents = new MpscUnboundedArrayQueue<>(64);

    /** For the loop. */
    final Queue<Stimulus> missed = new MpscUnboundedArrayQueue<>(64);

    private final boolean realTime;
    private final boolean sham;
    private final @Nullable SimulatedSource sleeper;
    private final AtomicReference<@Nullable String> fault = new AtomicReference<>();
    private final AtomicInteger started = new AtomicInteger();
    private volatile boolean pausedAtBedside;
    private volatile boolean pausedByServer;
    private volatile boolean forbidden;
    private volatile ObjLongConsumer<Stimulus> committed = (stimulus, nanos) -> {};
    private volatile Runnable intended = () -> {};
    private volatile double currentUntilS = Double.NEGATIVE_INFINITY;
    /** Where a continued night's source begins. */
    private volatile double originS;

    private volatile long newestNanos = System.nanoTime();
    private volatile double timeS;
    private volatile long firstSampleNanos;

    private volatile Stimulus.@Nullable Burst lastBurst;

    Door(boolean realTime, boolean sham, @Nullable SimulatedSource sleeper) {
        this.realTime = realTime;
        this.sham = sham;
        this.sleeper = sleeper;
    }

    /** Ends stimulation for the night. The first cause is kept. */
    void shut(String cause) {
        if (fault.compareAndSet(null, cause)) {
            events.add(Event.at(Event.STOP, timeS, null, Reason.FAULT.word()));
        }
    }

    @Nullable
    String fault() {
        return fault.get();
    }

    /** Resuming at the bedside lifts the server's pause too, since the server may be away. */
    void pauseAtBedside(boolean paused) {
        pausedAtBedside = paused;
        if (!paused) {
            pausedByServer = false;
        }
    }

    /** The server cannot lift the bedside's pause. */
    void pauseFromServer(boolean paused) {
        pausedByServer = paused;
    }

    void forbid() {
        forbidden = true;
    }

    boolean forbidden() {
        return forbidden;
    }

    /** Says who hears of each stimulus, and its time, once nothing can hold it back. */
    void onCommit(ObjLongConsumer<Stimulus> listener) {
        committed = listener;
    }

    /** Says who is woken for each of the {@link #intents}. It must take no lock. */
    void onIntent(Runnable listener) {
        intended = listener;
    }

    void intend(Stimulus stimulus) {
        intents.add(stimulus.event());
        intended.run();
    }

    /** Takes up a night that was cut off. */
    void resumeAt(double nowS, int earlierStimuli) {
        originS = nowS;
        timeS = nowS;
        started.set(earlierStimuli);
    }

    /** When the latest burst ends, or ended, in either arm. */
    double currentUntilS() {
        return currentUntilS;
    }

    boolean paused() {
        return pausedAtBedside || pausedByServer;
    }

    /** Notes the newest sample that the loop has: its time in the night, and when it was taken. */
    void saw(double sampleS, long takenNanos) {
        timeS = sampleS;
        newestNanos = takenNanos;
        firstSampleNanos = takenNanos - Math.round(sampleS * 1e9);
    }

    /** Notes a task's onset, if the night runs in real time and was being recorded then. */
    void markTask(Message.Onset onset, long nanos, double uncertaintyMs) {
        double newestS = timeS;
        double onsetS = (nanos - firstSampleNanos) / 1e9;
        if (realTime && newestS > 0 && onsetS >= 0) {
            // The amplifier's clock may have drifted since the onset, by at most 0.1 ms a second.
            double wholeMs = uncertaintyMs + 0.1 * Math.abs(newestS - onsetS);
            events.add(new Event(
                    Event.TASK,
                    onsetS,
                    0,
                    Math.max(onsetS, newestS),
                    onsetS,
                    onset.task(),
                    onset.label(),
                    null,
                    Map.of("trial", (double) onset.trial(), "uncertainty_ms", Math.ceil(wholeMs * 10) / 10)));
        }
    }

    boolean stale() {
        return realTime && System.nanoTime() - newestNanos > STALE_NANOS;
    }

    double timeS() {
        return timeS;
    }

    /** The night's time now, which goes on while no samples come. */
    double nowS() {
        return timeS + (realTime ? Math.max(0, System.nanoTime() - newestNanos) / 1e9 : 0);
    }

    /** How many stimuli have started. */
    int stimuli() {
        return started.get();
    }

    @Override
    public @Nullable Reason objection() {
        if (fault() != null) {
            return Reason.FAULT;
        }
        if (forbidden) {
            return Reason.FORBIDDEN;
        }
        if (paused()) {
            return Reason.PAUSED;
        }
        return stale() ? Reason.STALE : null;
    }

    @Override
    public void committed(Stimulus stimulus, long nanos) {
        committed.accept(stimulus, nanos);
    }

    @Override
    public void started(Stimulus stimulus, double lateS) {
        double onsetS = stimulus.event().plannedS() + lateS;
        events.add(stimulus.event().startedAt(onsetS));
        started.incrementAndGet();
        if (stimulus instanceof Stimulus.Burst burst) {
            lastBurst = burst;
            currentUntilS = onsetS + burst.event().durationS();
            pass(burst, Double.POSITIVE_INFINITY);
        } else if (sleeper != null && !sham) {
            sleeper.stimulate(simulated -> simulated.hear(onsetS - originS, ((Stimulus.Cue) stimulus).levelDb()));
        }
    }

    @Override
    public void dropped(Stimulus stimulus, Reason reason) {
        events.add(stimulus.event().withheld(reason.word()));
        missed.add(stimulus);
    }

    /** Ends a running current as soon after this time as is safe. */
    void cutCurrent(double fromS) {
        Stimulus.Burst burst = lastBurst;
        lastBurst = null;
        if (burst != null) {
            pass(burst, fromS - burst.event().plannedS());
        }
    }

    private void pass(Stimulus.Burst burst, double untilS) {
        Waveform whole = sham ? burst.sham() : burst.waveform();
        Waveform waveform = untilS < whole.durationS() ? whole.cutShort(untilS) : whole;
        if (sleeper != null) {
            sleeper.stimulate(
                    simulated -> simulated.current(burst.event().plannedS() - originS, waveform::milliamperesAt));
        }
    }
}
