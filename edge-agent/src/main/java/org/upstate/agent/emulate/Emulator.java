package org.upstate.agent.emulate;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.device.Pause;
import org.upstate.agent.lsl.Outlet;
import org.upstate.agent.source.Source;
import org.upstate.core.BadInputException;
import org.upstate.core.signal.StreamInfo;

/**
 * Serves any source as an amplifier would: in real time from the moment it starts, whether or not anyone listens. A
 * frame is read from the source only once its time has come. A gap in the source is a loss on the wire.
 */
public final class Emulator implements Closeable {
    public static final List<String> KINDS = List.of("rda", "biosemi", "cyton", "daisy", "lsl", "nic", "fieldtrip");

    /**
     * How it serves.
     *
     * @param port 0 for any free one, or {@link #USUAL_PORT}; a serial device has none
     * @param jitterMs each packet is late by this much, give or take as much again, evenly spread and never overtaking
     * @param driftPpm how much faster than the computer's clock the amplifier's runs
     */
    public record Settings(int port, double jitterMs, double driftPpm) {
        public static final int USUAL_PORT = -1;

        public Settings {
            if (port < USUAL_PORT || port > 65_535) {
                throw new BadInputException("the port cannot be " + port + "; allowed: 0 to 65535");
            }
            if (!(jitterMs >= 0 && jitterMs <= 1000)) {
                throw new BadInputException("the jitter cannot be " + jitterMs + " ms; allowed: 0 to 1000");
            }
            if (!(Math.abs(driftPpm) <= 100_000)) {
                throw new BadInputException("the drift cannot be " + driftPpm + " ppm; allowed: -100000 to 100000");
            }
        }

        private int portOr(int usual) {
            return port == USUAL_PORT ? usual : port;
        }
    }

    private final Source source;
    private final Frames frames;
    private final Device device;
    private final double jitterNanos;
    private final double nanosPerSample;
    private final long startNanos;
    private final Queue<Integer> triggers = new ConcurrentLinkedQueue<>();
    private final Thread thread = new Thread(this::run, "emulator");
    private volatile boolean stopped;
    private volatile @Nullable Exception failure;

    private Emulator(String kind, Source source, Settings settings) throws IOException {
        this.source = source;
        frames = switch (kind) {
            case "cyton" -> new Frames(source, 250, 8);
            case "daisy" -> new Frames(source, 125, 16);
            default -> new Frames(source, source.info().rateHz(), Integer.MAX_VALUE);
        };
        StreamInfo info = frames.info;
        device = switch (kind) {
            case "rda" -> new RdaDevice(info, settings.portOr(51_244));
            case "biosemi" -> new BioSemiDevice(info, settings.portOr(8888));
            case "cyton", "daisy" -> new CytonDevice(info, kind.equals("daisy"));
            case "lsl" -> new LslDevice(info, settings.portOr(Outlet.USUAL_PORTS));
            case "nic" -> new NicDevice(info, settings.portOr(1234));
            case "fieldtrip" -> new FieldTripDevice(info, settings.portOr(1972));
            default -> throw new BadInputException("cannot emulate " + kind + "; allowed: " + String.join(", ", KINDS));
        };
        jitterNanos = settings.jitterMs * 1e6;
        nanosPerSample = 1e9 / info.rateHz() / (1 + settings.driftPpm / 1e6);
        startNanos = System.nanoTime();
        thread.setDaemon(true);
    }

    /** Starts serving the source, which it closes when it is closed itself, or cannot start. */
    public static Emulator start(String kind, Source source, Settings settings) throws IOException {
        try {
            Emulator emulator = new Emulator(kind.toLowerCase(Locale.ROOT), source, settings);
            emulator.thread.start();
            return emulator;
        } catch (IOException | RuntimeException error) {
            source.close();
            throw error;
        }
    }

    /** What to give {@code --source}. */
    public String address() {
        return device.address();
    }

    /** What is served: the source's own channels and rate, except that a Cyton has its own rate and few channels. */
    public StreamInfo info() {
        return frames.info;
    }

    /**
     * When this sample is taken, on {@link System#nanoTime}'s clock, drift included and jitter not. Samples count from
     * the emulator's start, so a client's sample 0 is a later one.
     */
    public long nanosAt(long sample) {
        return startNanos + Math.round(sample * nanosPerSample);
    }

    /** Puts a code from 1 to 255 on the trigger input for one sample of the next packet. A Cyton and LSL have none. */
    public void trigger(int code) {
        triggers.add(code);
    }

    /** Sends nothing more, and leaves the connections open, as an amplifier that has stalled does. */
    public void stop() {
        stopped = true;
    }

    /** Returns when the source has ended or the emulator is stopped. */
    public void awaitEnd() throws IOException, InterruptedException {
        thread.join();
        if (failure != null) {
            throw new IOException("the emulator's source failed: " + failure.getMessage(), failure);
        }
    }

    @Override
    public void close() throws IOException {
        stop();
        try (source;
                device) {
            thread.join(5000);
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        Random random = new Random(1);
        int count = device.packetFrames();
        int channels = frames.info.channels().size();
        try {
            for (long first = 0; !stopped && !frames.hasEnded(); first += count) {
                long lastNanos = nanosAt(first + count - 1);
                Pause.until(lastNanos);
                float[] uv = new float[count * channels];
                boolean whole = true;
                for (int frame = 0; frame < count; frame++) {
                    whole &= frames.get(first + frame, uv, frame * channels);
                }
                if (whole) {
                    int[] codes = new int[count];
                    Integer code = triggers.poll();
                    codes[count - 1] = code == null ? 0 : code;
                    Pause.until(lastNanos + Math.round(2 * jitterNanos * random.nextDouble()));
                    device.send(new Device.Packet(first, uv, codes, lastNanos));
                }
            }
        } catch (IOException | RuntimeException error) {
            failure = error;
        }
    }
}
