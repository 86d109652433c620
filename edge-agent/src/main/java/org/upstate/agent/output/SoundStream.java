package org.upstate.agent.output;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jctools.queues.SpscUnboundedArrayQueue;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.stimulus.Clip;
import org.upstate.agent.stimulus.Stimulus;

/**
 * Places cues in one continuous stream, a period at a time. The loop's thread schedules and cancels; the sound card's
 * thread does the rest.
 */
final class SoundStream {
    static final int PERIOD_FRAMES = Clip.RATE_HZ / 200;

    /** After the card has run dry, its clock is not trusted for this long. */
    private static final long SETTLING_NANOS = 300_000_000;

    /** A sound server can run dry unseen; then every position that it reports is this much late, for this long. */
    private static final long SLIP_NANOS = 3_000_000;

    private static final long SLIP_LASTS_NANOS = 250_000_000;

    private sealed interface Order {}

    private record Play(Stimulus.Cue cue, long onsetNanos) implements Order {}

    private record Cancel(Reason reason) implements Order {}

    private record Mixed(Play play, long firstFrame) {}

    private final Mixer mixer;
    private final double ceilingDb;
    private final Delivery delivery;
    private final FittedClock clock = new FittedClock();
    private final ByteBuffer pcm =
            ByteBuffer.allocate(PERIOD_FRAMES * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final Queue<Order> orders = new SpscUnboundedArrayQueue<>(64);
    private final Queue<Play> waiting = new ArrayDeque<>();
    private final Queue<Mixed> mixed = new ArrayDeque<>();
    private long flowingSinceNanos;
    private long punctualNanos;
    private volatile boolean steady;
    private volatile int underruns;

    SoundStream(Loudness loudness, double backgroundDb, boolean sham, Delivery delivery) {
        mixer = new Mixer(loudness, backgroundDb, sham);
        ceilingDb = loudness.ceilingDb();
        this.delivery = delivery;
    }

    /** @param onsetNanos when the card is to play its first frame */
    void schedule(Stimulus.Cue cue, long onsetNanos) {
        orders.add(new Play(cue, onsetNanos));
    }

    void cancel(Reason reason) {
        orders.add(new Cancel(reason));
    }

    boolean isSteady() {
        return steady;
    }

    int underruns() {
        return underruns;
    }

    boolean fadeOut() {
        return mixer.fadeOut();
    }

    /** The next period, given how many frames the card has played by now. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes.
    byte[] next(long playedFrames, long nowNanos) {
        boolean ranDry = mixer.frame() == 0 || nowNanos - nanosAt(mixer.frame()) > 0;
        confirm(ranDry ? mixer.frame() : playedFrames);
        if (ranDry || nowNanos - punctualNanos > SLIP_LASTS_NANOS) {
            underruns += steady ? 1 : 0;
            clock.restart();
            flowingSinceNanos = nowNanos;
        }
        clock.observe((double) playedFrames / Clip.RATE_HZ, nowNanos);
        if (nowNanos - nanosAt(playedFrames) < SLIP_NANOS) {
            punctualNanos = nowNanos;
        }
        steady = nowNanos - flowingSinceNanos >= SETTLING_NANOS;
        takeOrders();
        while (!waiting.isEmpty()) {
            long firstFrame = Math.round(clock.deviceSAt(waiting.element().onsetNanos()) * Clip.RATE_HZ);
            if (firstFrame >= mixer.frame() + PERIOD_FRAMES) {
                break;
            }
            start(waiting.remove(), firstFrame);
        }
        mixer.render(pcm);
        return pcm.array();
    }

    /** Accounts for every cue, once no more periods will be played. */
    void end(Reason reason) {
        confirm(Long.MAX_VALUE);
        takeOrders();
        dropWaiting(reason);
    }

    private void takeOrders() {
        for (Order order = orders.poll(); order != null; order = orders.poll()) {
            if (order instanceof Play play) {
                waiting.add(play);
            } else {
                dropWaiting(((Cancel) order).reason());
            }
        }
    }

    private void dropWaiting(Reason reason) {
        while (!waiting.isEmpty()) {
            delivery.dropped(waiting.remove().cue(), reason);
        }
    }

    private void start(Play play, long firstFrame) {
        Reason objection = objection(play.cue(), firstFrame);
        if (objection != null) {
            delivery.dropped(play.cue(), objection);
            return;
        }
        mixer.add(play.cue().clip(), play.cue().levelDb(), firstFrame);
        mixed.add(new Mixed(play, firstFrame));
    }

    private @Nullable Reason objection(Stimulus.Cue cue, long firstFrame) {
        if (!(cue.levelDb() <= ceilingDb)) {
            return Reason.CEILING;
        }
        return firstFrame < mixer.frame() || !steady ? Reason.LATE : delivery.objection();
    }

    /** Reports the cues that the card has reached, at the time that its clock now gives them. */
    private void confirm(long playedFrames) {
        while (!mixed.isEmpty() && mixed.element().firstFrame() < playedFrames) {
            Mixed done = mixed.remove();
            delivery.started(
                    done.play().cue(), (nanosAt(done.firstFrame()) - done.play().onsetNanos()) / 1e9);
        }
    }

    private long nanosAt(long frame) {
        return clock.nanosAt((double) frame / Clip.RATE_HZ);
    }
}
