package org.upstate.agent.setup;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.output.Delivery;
import org.upstate.agent.output.SoundCard;
import org.upstate.agent.stimulus.Clip;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.protocol.Sound;
import org.upstate.core.recording.Event;

/** Plays single stimuli outside a night, for a person who is awake or for a meter. */
final class Player implements Delivery, AutoCloseable {
    private static final long LEAD_NANOS = 100_000_000;
    private static final int TRIES = 20;

    /** Opens a device that reports to the player. */
    interface Opener {
        SoundCard open(Delivery delivery) throws IOException;
    }

    private final BlockingQueue<Boolean> fates = new LinkedBlockingQueue<>();
    private final SoundCard card;
    private final double aheadS;

    Player(SoundCard.Settings settings, Opener opener) throws IOException {
        aheadS = settings.bufferS() + settings.delayS();
        card = opener.open(this);
    }

    static Player ofSound(SoundCard.Settings settings, double syncLevelDb, double backgroundDb) throws IOException {
        return new Player(settings, delivery -> SoundCard.open(settings, syncLevelDb, backgroundDb, false, delivery));
    }

    static Stimulus cue(Clip clip, double levelDb) {
        return new Stimulus.Cue(Event.span(Event.CUE, 0, clip.durationS(), 0), clip, levelDb);
    }

    static Clip tone(double frequencyHz, double durationS) {
        Sound.Source sine = new Sound.Synthesised(
                new Sound.Partials(frequencyHz, 0, 1, 1), durationS, Math.min(0.2, durationS / 4), 0, 0);
        return Clip.of(new Sound("tone", sine, Double.NaN, 1, null));
    }

    /** Returns once it has started, and gives the time for which that was planned. One that came late is tried again. */
    long play(Stimulus stimulus) throws IOException {
        try {
            for (int tries = 0; tries < TRIES; tries++) {
                long onsetNanos = System.nanoTime() + Math.round(aheadS * 1e9) + LEAD_NANOS;
                card.schedule(stimulus, onsetNanos);
                Boolean started = fates.poll(5, TimeUnit.SECONDS);
                if (started == null) {
                    break;
                }
                if (started) {
                    return onsetNanos;
                }
                Thread.sleep(100);
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("stopped");
        }
        throw new IOException(
                "the sound device does not play steadily; close other programs, or raise sound_buffer in bed.yaml");
    }

    static void rest(double seconds) {
        long untilNanos = System.nanoTime() + Math.round(seconds * 1e9);
        while (untilNanos - System.nanoTime() > 0 && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(untilNanos - System.nanoTime());
        }
    }

    @Override
    public @Nullable Reason objection() {
        return null;
    }

    @Override
    public void started(Stimulus stimulus, double lateS) {
        fates.add(true);
    }

    @Override
    public void dropped(Stimulus stimulus, Reason reason) {
        fates.add(false);
    }

    @Override
    public void close() {
        card.close();
    }
}
