package org.upstate.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.upstate.agent.output.FittedClock;

/** A private PulseAudio server whose one sink is recorded, so that what reached it can be asked for by time. */
final class NullSink implements AutoCloseable {
    private static final int RATE_HZ = 48_000;
    private static final int KEPT_FRAMES = 10 * RATE_HZ;
    private static final int FRAME_BYTES = 4;

    /** What a program needs to play on it. */
    final Map<String, String> environment;

    private final List<Process> processes = new ArrayList<>();
    private final short[][] kept = new short[2][KEPT_FRAMES];
    private final FittedClock clock = new FittedClock();
    private long frames;

    NullSink(Path home) throws IOException, InterruptedException {
        Path socket = home.resolve("pulse.sock");
        environment =
                Map.of("HOME", home.toString(), "XDG_RUNTIME_DIR", home.toString(), "PULSE_SERVER", "unix:" + socket);
        Files.writeString(home.resolve(".asoundrc"), "pcm.!default { type pulse }\nctl.!default { type pulse }\n");
        Process server = start(
                "pulseaudio",
                "-n",
                "--daemonize=no",
                "--exit-idle-time=-1",
                "--use-pid-file=no",
                "--disable-shm=yes",
                "-L",
                "module-null-sink sink_name=loop rate=48000 channels=2 format=s16le",
                "-L",
                "module-native-protocol-unix socket=" + socket);
        while (!Files.exists(socket)) {
            if (server.waitFor(50, TimeUnit.MILLISECONDS)) {
                throw new IOException("PulseAudio did not start");
            }
        }
        Process recorder = start(
                "parec",
                "-d",
                "loop.monitor",
                "--format=s16le",
                "--rate=48000",
                "--channels=2",
                "--latency-msec=5",
                "--raw");
        Thread thread = new Thread(() -> record(recorder.getInputStream()), "null sink");
        thread.setDaemon(true);
        thread.start();
    }

    /** The mean over this span around a moment, where full scale is 1, of the channel or of its size. */
    synchronized double mean(int channel, long nanos, double spanS, boolean rectified) {
        int count = (int) Math.round(spanS * RATE_HZ);
        long first = frames == 0 ? -1 : Math.round(clock.deviceSAt(nanos) * RATE_HZ) - count / 2;
        if (first < Math.max(0, frames - KEPT_FRAMES) || first + count > frames) {
            return 0;
        }
        double sum = 0;
        for (long frame = first; frame < first + count; frame++) {
            short value = kept[channel][(int) (frame % KEPT_FRAMES)];
            sum += rectified ? Math.abs(value) : value;
        }
        return sum / count / Short.MAX_VALUE;
    }

    @Override
    public void close() {
        processes.forEach(Process::destroyForcibly);
        processes.forEach(process -> process.onExit().join());
    }

    private void record(InputStream raw) {
        ByteBuffer bytes = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
        try {
            for (int read = 0; read >= 0; read = raw.read(bytes.array(), bytes.position(), bytes.remaining())) {
                keep(bytes.position(bytes.position() + read).flip(), System.nanoTime());
                bytes.compact();
            }
        } catch (IOException closed) {
            // The sink is silent from here on, which the benchmark reports as cues not heard.
        }
    }

    private synchronized void keep(ByteBuffer bytes, long nanos) {
        for (; bytes.remaining() >= FRAME_BYTES; frames++) {
            kept[0][(int) (frames % KEPT_FRAMES)] = bytes.getShort();
            kept[1][(int) (frames % KEPT_FRAMES)] = bytes.getShort();
        }
        if (frames > 0) {
            clock.observe((double) frames / RATE_HZ, nanos);
        }
    }

    private Process start(String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().putAll(environment);
        processes.add(builder.start());
        return processes.get(processes.size() - 1);
    }
}
