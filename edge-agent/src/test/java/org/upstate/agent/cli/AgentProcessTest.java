package org.upstate.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.upstate.agent.cli.Ran.upstate;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.journal.JournalReader;
import org.upstate.agent.stimulus.Clip;
import org.upstate.agent.uplink.StandInServer;
import org.upstate.core.link.Message;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;
import org.upstate.core.testing.Needs;

/** The agent as a process of its own: real signals, and a real sound server. */
class AgentProcessTest {
    @TempDir
    Path home;

    private final List<Process> processes = new ArrayList<>();

    @AfterEach
    void endProcesses() throws InterruptedException {
        for (Process process : processes) {
            process.destroyForcibly().waitFor();
        }
    }

    @Test
    void eachLoggedCueReachesALoopbackAndSigtermEndsTheNightInOrder() throws Exception {
        Path socket = home.resolve("pulse.sock");
        Files.writeString(home.resolve(".asoundrc"), "pcm.!default { type pulse }\nctl.!default { type pulse }\n");
        Files.writeString(home.resolve("bed.yaml"), "full_scale: 70dB\nsound_buffer: 100ms\n");
        start(
                "pulse.log",
                Needs.program("pulseaudio"),
                "-n",
                "--daemonize=no",
                "--exit-idle-time=-1",
                "--use-pid-file=no",
                "--disable-shm=yes",
                "-L",
                "module-null-sink sink_name=loop rate=48000 channels=1 format=s16le",
                "-L",
                "module-native-protocol-unix socket=" + socket);
        Await.until(() -> Files.exists(socket));
        start(
                "heard.raw",
                Needs.program("parec"),
                "-d",
                "loop.monitor",
                "--format=s16le",
                "--rate=48000",
                "--channels=1",
                "--latency-msec=5",
                "--raw");
        Await.until(() -> Files.size(home.resolve("heard.raw")) > 0);

        Process agent = agent();
        Await.until(() -> !agent.isAlive() || cues() >= 3);
        agent.destroy();
        assertThat(agent.waitFor())
                .as(Files.readString(home.resolve("agent.log.err")))
                .isZero();

        assertThat(home.resolve("night/summary.json")).exists();
        Await.until(() -> heardPeaks().size() >= cues());
        // 45 dB is 25 dB under full scale: an RMS of 1300, and peaks a few times that.
        assertThat(heardPeaks()).hasSize(cues()).allMatch(peak -> peak < 13_100).anyMatch(peak -> peak > 1300);
    }

    @Test
    void aKilledNightIsReadableAndIsSentLater() throws Exception {
        try (StandInServer server = new StandInServer()) {
            upstate("agent", "pair", server.url(), StandInServer.CODE, "--home", home)
                    .succeeded();
            server.away = true;
            Process agent = agent("--output", "none", "--speed", "20");
            Await.until(() -> !agent.isAlive() || cues() >= 3);
            assertThat(upstate("agent", "upload", "--home", home).succeeded()).startsWith("No night is waiting");
            agent.destroyForcibly().waitFor();

            server.away = false;
            assertThat(upstate("agent", "upload", "--home", home).succeeded()).startsWith("Sent");
            try (JournalReader journal = new JournalReader(home.resolve("night"));
                    Recording recording = Recording.open(home.resolve("night/recording.vhdr"))) {
                assertThat(server.events).isEqualTo(journal.next(Long.MAX_VALUE));
                assertThat(server.heard(Message.End.class).get(0).durationS())
                        .isPositive()
                        .isEqualTo(recording.durationS());
            }
        }
    }

    private Process agent(String... more) throws IOException {
        Stream<Object> words = Stream.of(
                "agent",
                "run",
                "--home",
                home,
                "--out",
                home.resolve("night"),
                "--unattended",
                "--source",
                "simulated:?start=N3&seed=3&channels=8",
                "--protocol",
                "shimizu-2018-awake",
                "--set",
                "conditions.awake.interval=3s");
        return start(
                "agent.log",
                Ran.processWords(Stream.concat(words, Arrays.stream(more)).toArray())
                        .toArray());
    }

    private Process start(String output, Object... words) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Arrays.stream(words).map(String::valueOf).toList())
                .redirectOutput(home.resolve(output).toFile())
                .redirectError(home.resolve(output + ".err").toFile());
        builder.environment()
                .putAll(Map.of(
                        "HOME",
                        home.toString(),
                        "XDG_RUNTIME_DIR",
                        home.toString(),
                        "PULSE_SERVER",
                        "unix:" + home.resolve("pulse.sock")));
        Process process = builder.start();
        processes.add(process);
        return process;
    }

    private int cues() throws IOException {
        if (!Files.exists(home.resolve("night/events.tsv"))) {
            return 0;
        }
        try (JournalReader journal = new JournalReader(home.resolve("night"))) {
            return (int) journal.next(Long.MAX_VALUE).stream()
                    .filter(event -> event.type().equals(Event.CUE))
                    .count();
        }
    }

    /** The peak of each sound that follows a second of silence. */
    private List<Integer> heardPeaks() throws IOException {
        ShortBuffer heard = ByteBuffer.wrap(Files.readAllBytes(home.resolve("heard.raw")))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asShortBuffer();
        List<Integer> peaks = new ArrayList<>();
        int silent = Clip.RATE_HZ;
        while (heard.hasRemaining()) {
            int size = Math.abs(heard.get());
            if (size > 0) {
                peaks.add(silent >= Clip.RATE_HZ ? size : Math.max(size, peaks.remove(peaks.size() - 1)));
            }
            silent = size > 0 ? 0 : silent + 1;
        }
        return peaks;
    }
}
