package org.upstate.agent.output;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.sound.sampled.SourceDataLine;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.stimulus.Stimulus;

/** Keeps a sound device playing all night, on a thread of its own. */
public final class SoundCard implements Output {
    /** The name that stands for the system's own choice of device. */
    public static final String DEFAULT_DEVICE = "default";

    private static final int MOST_BROKEN_BURSTS = 3;
    private static final long POLL_NANOS = 1_000_000;
    private static final long STARTING_NANOS = TimeUnit.SECONDS.toNanos(15);
    private static final long STUCK_NANOS = TimeUnit.SECONDS.toNanos(10);

    /**
     * A bed's sound equipment.
     *
     * @param device part of its name
     * @param delayS from the scalp to the computer and from the card to the ear, together
     */
    public record Settings(String device, double bufferS, double delayS, Loudness loudness) {
        /** Beyond the buffer: a block of samples, a period of sound, and time to decide. */
        private static final double MARGIN_S = 0.03;

        /** How far ahead the loop must decide. */
        public double latencyS() {
            return bufferS + delayS + MARGIN_S;
        }
    }

    private final SourceDataLine line;
    private final SoundStream stream;
    private final long delayNanos;
    private final Thread thread = new Thread(this::run, "sound");
    private volatile boolean closing;
    private volatile long wroteNanos = System.nanoTime();
    private volatile @Nullable String fault;

    private SoundCard(SourceDataLine line, SoundStream stream, double delayS) {
        this.line = line;
        this.stream = stream;
        delayNanos = Math.round(delayS * 1e9);
    }

    /** Opens the device, and returns once it is playing steadily. */
    public static SoundCard open(Settings settings, double backgroundDb, boolean sham, Delivery delivery)
            throws IOException {
        return open(settings, Double.NaN, backgroundDb, sham, delivery);
    }

    /**
     * The same with a sync channel: sound is then on the left alone, and a {@link SyncPulse} on the right.
     *
     * @param syncLevelDb below full scale; NaN for no sync channel
     */
    public static SoundCard open(
            Settings settings, double syncLevelDb, double backgroundDb, boolean sham, Delivery delivery)
            throws IOException {
        Track sound = new Mixer(settings.loudness(), backgroundDb, sham);
        return start(
                settings,
                Double.isNaN(syncLevelDb)
                        ? new SoundStream(delivery, sound)
                        : new SoundStream(delivery, sound, new SyncTrack(syncLevelDb)));
    }

    /** Opens a DC-coupled device whose left channel gives {@code fullScaleMa} at full scale, to play bursts. */
    public static SoundCard openForCurrent(
            Settings settings,
            double syncLevelDb,
            double fullScaleMa,
            double ceilingMa,
            boolean sham,
            Delivery delivery)
            throws IOException {
        Track sync = new SyncTrack(Double.isNaN(syncLevelDb) ? Double.NEGATIVE_INFINITY : syncLevelDb);
        return start(settings, new SoundStream(delivery, new CurrentTrack(fullScaleMa, ceilingMa, sham), sync));
    }

    private static SoundCard start(Settings settings, SoundStream stream) throws IOException {
        SoundCard card = new SoundCard(
                Devices.open(settings.device(), stream.channels(), settings.bufferS()), stream, settings.delayS());
        card.thread.setDaemon(true);
        card.thread.start();
        long fromNanos = System.nanoTime();
        while (!stream.isSteady()) {
            if (card.fault != null || System.nanoTime() - fromNanos > STARTING_NANOS) {
                card.close();
                throw new IOException(
                        "the sound device does not play steadily; close other programs, or raise sound_buffer in bed.yaml");
            }
            LockSupport.parkNanos(10_000_000);
        }
        return card;
    }

    /** Plays the cue at this moment of the samples' clock, or not at all. For the loop's thread. */
    public void schedule(Stimulus.Cue cue, long onsetNanos) {
        schedule((Stimulus) cue, onsetNanos);
    }

    @Override
    public void schedule(Stimulus stimulus, long onsetNanos) {
        stream.schedule(stimulus, onsetNanos - delayNanos);
    }

    @Override
    public void cancel(Reason reason) {
        stream.cancel(reason);
    }

    @Override
    public @Nullable String fault(long nowNanos) {
        if (stream.brokenBursts() >= MOST_BROKEN_BURSTS) {
            return "the stimulator's device keeps running dry under current; raise sound_buffer in bed.yaml";
        }
        return nowNanos - wroteNanos > STUCK_NANOS && fault == null ? "the sound device is stuck" : fault;
    }

    /** How often the device ran out of sound. */
    public int underruns() {
        return stream.underruns();
    }

    /** Fades out, and reports each cue that is left. Call it once the loop has ended. */
    @Override
    public void close() {
        closing = true;
        stream.cancel(Reason.STOPPED);
        try {
            // A direct current takes its whole ramp to end.
            do {
                thread.join(2000);
            } while (thread.isAlive() && System.nanoTime() - wroteNanos < TimeUnit.SECONDS.toNanos(1));
            line.close();
            thread.join(2000);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
        stream.end(fault == null ? Reason.STOPPED : Reason.FAULT);
    }

    private void run() {
        try {
            line.start();
            while (!closing || !stream.fadeOut()) {
                // A blocking write sleeps for a quarter of the buffer, which would blur the card's clock by as much.
                while (line.isOpen()
                        && line.available() < SoundStream.PERIOD_FRAMES * stream.channels() * Short.BYTES) {
                    LockSupport.parkNanos(POLL_NANOS);
                }
                byte[] period = stream.next(line.getLongFramePosition(), System.nanoTime());
                if (line.write(period, 0, period.length) < period.length) {
                    fault = "the sound device has gone";
                    return;
                }
                wroteNanos = System.nanoTime();
            }
        } catch (RuntimeException | Error error) {
            fault = "the sound failed: " + error;
        }
    }
}
