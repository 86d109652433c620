package org.upstate.agent.live;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import org.jctools.queues.MpscUnboundedArrayQueue;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.Loop;
import org.upstate.agent.loop.LoopListener;
import org.upstate.agent.loop.LoopSettings;
import org.upstate.agent.loop.Montage;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.output.FittedClock;
import org.upstate.agent.output.NoOutput;
import org.upstate.agent.output.Output;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.link.Message;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/**
 * Feeds the loop blocks and commands, and schedules what it decides. One thread steps it, which does no I/O, takes no
 * lock and allocates nothing between events; other threads only {@link #command} and read the {@link #status}.
 */
final class LoopDriver implements LoopListener {
    final TraceRing trace = new TraceRing();

    private final Loop loop;
    private final Door door;
    private final NoOutput noOutput;
    private final FittedClock clock = new FittedClock();
    private final Queue<Consumer<Loop>> commands = new MpscUnboundedArrayQueue<>(16);
    private final double rateHz;
    private final double latencyS;
    private final boolean realTime;
    private Outputs outputs = Outputs.NONE;
    private boolean broken;
    private boolean halted;
    private volatile @Nullable Stage stage;
    private volatile double confidence;
    private volatile double volumeDb;
    private volatile Map<String, String> spares = Map.of();
    private volatile @Nullable Reason closedBecause = Reason.WARMING_UP;
    private volatile @Nullable Reason signalFault;
    private volatile @Nullable String heldBecause;

    LoopDriver(Protocol protocol, StreamInfo stream, LoopSettings settings, Door door, boolean realTime) {
        this.door = door;
        this.realTime = realTime;
        rateHz = stream.rateHz();
        latencyS = settings.latencyS();
        noOutput = new NoOutput(door);
        loop = new Loop(protocol, stream, settings, this);
    }

    /** Call it before the first step. */
    void playOn(Outputs opened) {
        outputs = opened;
    }

    /** Call it before the first step. */
    void resume(List<Event> earlier, long recordedSamples) {
        loop.resume(earlier, recordedSamples);
        spares = loop.spares();
    }

    /** Only from within a {@link #command}. */
    String useSpare(String spare, String insteadOf) {
        String words = loop.useSpare(spare, insteadOf);
        spares = loop.spares();
        return words;
    }

    Map<String, String> spares() {
        return spares;
    }

    double volumeDb() {
        return volumeDb;
    }

    @Nullable
    Predictor predictor() {
        return loop.predictor();
    }

    @Nullable
    String heldBecause() {
        return heldBecause;
    }

    Montage montage() {
        return loop.montage();
    }

    void command(Consumer<Loop> command) {
        commands.add(command);
    }

    /** @param block null when no samples have come, which must not keep a pause or staleness from taking effect */
    void step(@Nullable SampleBlock block, long arrivalNanos) {
        if (block != null) {
            double newestS = (block.firstSample() + block.frames() - 1) / rateHz;
            clock.observe(block.firstSample() / rateHz, newestS, arrivalNanos);
            door.saw(newestS, clock.nanosAt(newestS));
        }
        if (broken) {
            return;
        }
        try {
            obey();
            if (block != null) {
                loop.accept(block);
                noOutput.advance(loop.timeS());
                publish();
            }
        } catch (RuntimeException | Error error) {
            broken = true;
            door.shut("the loop failed: " + error);
            cancel(Reason.FAULT);
        }
    }

    Message.Status status() {
        Reason objection = door.objection();
        Reason closed = objection == Reason.FAULT ? Reason.STOPPED : closedBecause;
        if (objection != null && (closed != Reason.STOPPED || objection == Reason.FORBIDDEN)) {
            closed = objection;
        }
        Reason quality = door.stale() ? Reason.STALE : signalFault;
        return new Message.Status(
                door.timeS(),
                stage,
                confidence,
                closed == null ? null : closed.word(),
                quality == null ? "good" : quality.word(),
                door.paused(),
                door.stimuli());
    }

    @Override
    public void event(Event event) {
        if (event.type().equals(Event.WITHHELD)) {
            boolean predicted = Reason.UNLIKELY.word().equals(event.reason())
                    || Reason.PREDICTOR_UNREADY.word().equals(event.reason());
            heldBecause = predicted ? event.reason() : null;
        }
        if (event.type().equals(Event.STOP) && Reason.FAULT.word().equals(event.reason())) {
            door.shut("the loop failed: " + loop.fault());
        } else {
            door.events.add(event);
        }
    }

    @Override
    public void stimulus(Stimulus stimulus) {
        heldBecause = null;
        long onsetNanos = clock.nanosAt(stimulus.event().plannedS());
        Output output = outputs.of(stimulus);
        if (realTime && System.nanoTime() - onsetNanos > 0) {
            door.dropped(stimulus, Reason.LATE);
        } else if (output != null) {
            door.intend(stimulus);
            output.schedule(stimulus, onsetNanos);
        } else {
            noOutput.schedule(stimulus);
        }
    }

    @Override
    public void cancel(Reason reason) {
        Reason cause = door.fault() == null ? reason : Reason.FAULT;
        // The loop may be partway through a block, past an onset that was due.
        noOutput.advance(loop.timeS());
        noOutput.cancel(cause);
        door.cutCurrent(loop.timeS() + latencyS);
        outputs.cancel(cause);
    }

    @Override
    public void trace(double timeS, double uv) {
        trace.add(timeS, uv);
    }

    private void obey() {
        for (Consumer<Loop> command = commands.poll(); command != null; command = commands.poll()) {
            command.accept(loop);
        }
        for (Stimulus missed = door.missed.poll(); missed != null; missed = door.missed.poll()) {
            loop.missed(missed);
        }
        String outputFault = outputs.fault(System.nanoTime());
        if (outputFault != null) {
            door.shut(outputFault);
        }
        if (!halted && (door.fault() != null || door.forbidden())) {
            halted = true;
            loop.halt(door.forbidden() ? Reason.FORBIDDEN : Reason.FAULT);
        }
        loop.pause(door.paused());
        loop.stale(door.stale());
        volumeDb = loop.volumeDb();
    }

    private void publish() {
        stage = loop.stage();
        confidence = loop.confidence();
        closedBecause = loop.closedBecause();
        signalFault = loop.signalFault();
    }
}
