package org.upstate.agent.output;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.Mixer.Info;
import javax.sound.sampled.SourceDataLine;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.stimulus.Clip;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.BadInputException;

/** Keeps a sound device playing all night, on a thread of its own. */
public final class SoundCard implements AutoCloseable {
    /** The name that stands for the system's own choice of device. */
    public static final String DEFAULT_DEVICE = "default";

    private static final AudioFormat FORMAT = new AudioFormat(Clip.RATE_HZ, 16, 1, true, false);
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
        SoundStream stream = new SoundStream(settings.loudness(), backgroundDb, sham, delivery);
        SoundCard card = new SoundCard(openLine(settings), stream, settings.delayS());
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
        stream.schedule(cue, onsetNanos - delayNanos);
    }

    /** Drops the cues that have not started. For the loop's thread. */
    public void cancel(Reason reason) {
        stream.cancel(reason);
    }

    /** Why the device can no longer play; null while it can. */
    public @Nullable String fault(long nowNanos) {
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
            thread.join(2000);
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
                while (line.isOpen() && line.available() < SoundStream.PERIOD_FRAMES * Short.BYTES) {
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

    private static SourceDataLine openLine(Settings settings) {
        List<Info> devices = Arrays.stream(AudioSystem.getMixerInfo())
                .filter(info ->
                        AudioSystem.getMixer(info).isLineSupported(new DataLine.Info(SourceDataLine.class, FORMAT)))
                .toList();
        if (devices.isEmpty()) {
            throw new BadInputException("this computer has no sound device; connect one, or run with --output none");
        }
        String wanted = settings.device().toLowerCase(Locale.ROOT);
        List<Info> matches = devices.stream()
                .filter(info -> info.getName().toLowerCase(Locale.ROOT).contains(wanted))
                .toList();
        if (!wanted.equals(DEFAULT_DEVICE) && matches.size() != 1) {
            throw new BadInputException("\"" + settings.device()
                    + "\" does not name one sound device; allowed: none, default, "
                    + String.join("; ", devices.stream().map(Info::getName).toList()));
        }
        try {
            SourceDataLine line = wanted.equals(DEFAULT_DEVICE)
                    ? AudioSystem.getSourceDataLine(FORMAT)
                    : AudioSystem.getSourceDataLine(FORMAT, matches.get(0));
            line.open(FORMAT, (int) Math.round(settings.bufferS() * Clip.RATE_HZ) * Short.BYTES);
            return line;
        } catch (LineUnavailableException error) {
            throw new BadInputException(
                    "the sound device " + settings.device() + " cannot be opened: " + error.getMessage(), error);
        }
    }
}
