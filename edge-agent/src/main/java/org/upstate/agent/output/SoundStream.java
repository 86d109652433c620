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
 * Places stimuli in one continuous stream, a period at a time. The loop's thread schedules and cancels; the sound card's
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

    private record Play(Stimulus stimulus, long onsetNanos) implements Order {}

    private record Cancel(Reason reason) implements Order {}

    private record Mixed(Play play, long firstFrame) {}

    private final Track[] tracks;
    private final Delivery delivery;
    private final FittedClock clock = new FittedClock();
    private final ByteBuffer pcm;
    private final Queue<Order> orders = new SpscUnboundedArrayQueue<>(64);
    private final Queue<Play> waiting = new ArrayDeque<>();
    private final Queue<Mixed> mixed = new ArrayDeque<>();
    private long frame;
    private long flowingSinceNanos;
    private long punctualNanos;
    private long mostAheadFrames;
    private boolean doubtful;
    private volatile boolean steady;
    private volatile int underruns;
    private volatile int brokenBursts;

    /** @param tracks one for each of the device's channels, the left first */
    SoundStream(Delivery delivery, Track... tracks) {
        this.delivery = delivery;
        this.tracks = tracks.clone();
        pcm = ByteBuffer.allocate(PERIOD_FRAMES * tracks.length * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** @param onsetNanos when the card is to play its first frame */
    void schedule(Stimulus stimulus, long onsetNanos) {
        orders.add(new Play(stimulus, onsetNanos));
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

    /** How often the device ran dry under current. */
    int brokenBursts() {
        return brokenBursts;
    }

    int channels() {
        return tracks.length;
    }

    boolean fadeOut() {
        return tracks[0].fadeOut(frame);
    }

    /** The next period, given how many frames the card has played by now. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes.
    byte[] next(long playedFrames, long nowNanos) {
        boolean ranDry = frame == 0 || nowNanos - nanosAt(frame) > 0;
        confirm(ranDry ? frame : playedFrames);
        if (ranDry || nowNanos - punctualNanos > SLIP_LASTS_NANOS) {
            underruns += steady ? 1 : 0;
            // What follows a hole is out of phase.
            brokenBursts += tracks[0].cut(frame) && steady ? 1 : 0;
            clock.restart();
            flowingSinceNanos = nowNanos;
        }
        clock.observe((double) playedFrames / Clip.RATE_HZ, nowNanos);
        if (nowNanos - nanosAt(playedFrames) < SLIP_NANOS) {
            punctualNanos = nowNanos;
        }
        steady = nowNanos - flowingSinceNanos >= SETTLING_NANOS;
        mostAheadFrames = Math.max(mostAheadFrames, frame - playedFrames);
        // A position moves in steps of up to half the buffer. Any longer with none on time, and the sound may have
        // slipped.
        doubtful = nowNanos - punctualNanos > SLIP_NANOS + mostAheadFrames * 1e9 / Clip.RATE_HZ / 2;
        takeOrders();
        while (!waiting.isEmpty()) {
            long firstFrame = Math.round(clock.deviceSAt(waiting.element().onsetNanos()) * Clip.RATE_HZ);
            if (firstFrame >= frame + PERIOD_FRAMES) {
                break;
            }
            start(waiting.remove(), firstFrame);
        }
        for (int at = 0; at < pcm.capacity(); frame++) {
            for (Track track : tracks) {
                pcm.putShort(at, (short) Math.round(track.sample(frame) * Short.MAX_VALUE));
                at += Short.BYTES;
            }
        }
        return pcm.array();
    }

    /** Accounts for every stimulus, once no more periods will be played. */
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
                tracks[0].cut(frame);
            }
        }
    }

    private void dropWaiting(Reason reason) {
        while (!waiting.isEmpty()) {
            delivery.dropped(waiting.remove().stimulus(), reason);
        }
    }

    private void start(Play play, long firstFrame) {
        Reason objection = objection(play.stimulus(), firstFrame);
        if (objection != null) {
            delivery.dropped(play.stimulus(), objection);
            return;
        }
        for (Track track : tracks) {
            track.add(play.stimulus(), firstFrame);
        }
        delivery.committed(play.stimulus(), play.onsetNanos());
        mixed.add(new Mixed(play, firstFrame));
    }

    private @Nullable Reason objection(Stimulus stimulus, long firstFrame) {
        if (!tracks[0].admits(stimulus)) {
            return Reason.CEILING;
        }
        return firstFrame < frame || !steady || doubtful ? Reason.LATE : delivery.objection();
    }

    /** Reports the stimuli that the card has reached, at the time that its clock now gives them. */
    private void confirm(long playedFrames) {
        while (!mixed.isEmpty() && mixed.element().firstFrame() < playedFrames) {
            Mixed done = mixed.remove();
            delivery.started(
                    done.play().stimulus(),
                    (nanosAt(done.firstFrame()) - done.play().onsetNanos()) / 1e9);
        }
    }

    private long nanosAt(long atFrame) {
        return clock.nanosAt((double) atFrame / Clip.RATE_HZ);
    }
}
