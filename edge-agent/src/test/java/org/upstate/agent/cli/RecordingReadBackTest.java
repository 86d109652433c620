package org.upstate.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.emulate.Emulator;
import org.upstate.agent.emulate.Ramp;
import org.upstate.core.recording.Recording;
import org.upstate.core.testing.Needs;

/** A real agent records an emulated amplifier that loses samples, and MNE reads what it left. */
class RecordingReadBackTest {
    private static final Path PYTHON = Path.of("/usr/bin/python3");
    private static final String SCRIPT = """
            import sys, mne
            raw = mne.io.read_raw_brainvision(sys.argv[1], preload=True, verbose="error")
            rate = raw.info["sfreq"]
            print(rate, *raw.ch_names, sep=",")
            for channel in raw.get_data():
                print(*(channel * 1e6))
            for note in raw.annotations:
                print(round(note["onset"] * rate), round(note["duration"] * rate), note["description"], sep=",")
            """;

    @TempDir
    Path folder;

    private Emulator emulator;
    private Process agent;

    @BeforeEach
    void startAnAgent() throws Exception {
        Needs.that(
                Files.isExecutable(PYTHON)
                        && start("mne", PYTHON, "-c", "import mne").waitFor() == 0,
                "python3-mne");
        emulator = Emulator.start("rda", new Ramp(20), new Emulator.Settings(0, 10, 200));
        agent = start(
                "agent",
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "agent",
                "run",
                "--home",
                folder,
                "--out",
                folder.resolve("night"),
                "--source",
                emulator.address() + "?timeout=30s&wait=60s",
                "--protocol",
                "record-only",
                "--channel",
                "Fz",
                "--output",
                "none",
                "--no-preflight",
                "--unattended");
        awaitMarker("Bad Interval");
        emulator.trigger(7);
        awaitMarker("S  7");
    }

    @AfterEach
    void stop() throws IOException {
        if (agent != null) {
            agent.destroyForcibly();
            emulator.close();
        }
    }

    @Test
    void aNightThatEndsWhileTheAmplifierIsSilentIsWhole() throws Exception {
        emulator.stop();
        agent.destroy();
        assertThat(agent.waitFor())
                .as(Files.readString(folder.resolve("agent.log")))
                .isZero();
        readBack();
    }

    @Test
    void aKilledAgentLosesAtMostTheLastSecond() throws Exception {
        long killedNanos = System.nanoTime();
        agent.destroyForcibly().waitFor();
        assertThat(killedNanos - emulator.nanosAt(readBack())).isLessThan(1_000_000_000);
    }

    /** Checks MNE's samples against the emulator's and its markers against our reader's; gives the last sample. */
    private long readBack() throws Exception {
        Path header = folder.resolve("night/recording.vhdr");
        int status = start("mne", PYTHON, "-c", SCRIPT, header).waitFor();
        List<String> lines = Files.readAllLines(folder.resolve("mne.log"));
        assertThat(status).as(String.join("\n", lines)).isZero();
        assertThat(lines.get(0)).isEqualTo("250.0,Fz,EEG C3&4");
        double[] fz = numbers(lines.get(1));
        double[] other = numbers(lines.get(2));
        long first = Ramp.sampleOf(fz[0]);
        List<String> markers = new ArrayList<>();
        for (int i = 0; i < fz.length; i++) {
            long inCycle = (first + i) % 500;
            assertThat(fz[i]).isCloseTo(inCycle >= 480 ? 0 : (first + i) / 4.0, within(1e-3));
            assertThat(other[i]).isCloseTo(-fz[i], within(1e-3));
            if (inCycle == 480) {
                markers.add(i + ",20,Bad Interval/gap");
            }
        }
        try (Recording ours = Recording.open(header)) {
            assertThat(ours.signals().get(0).samples()).isEqualTo(fz.length);
            ours.annotations()
                    .forEach(note -> markers.add(Math.round(note.onsetS() * Ramp.RATE_HZ) + ",1," + note.text()));
        }
        assertThat(markers).anyMatch(marker -> marker.endsWith("Stimulus/S  7"));
        assertThat(lines.subList(3, lines.size()))
                .filteredOn(line -> !line.contains("New Segment") && !line.startsWith(fz.length + ","))
                .containsExactlyInAnyOrderElementsOf(markers);
        return first + fz.length - 1;
    }

    private void awaitMarker(String text) throws Exception {
        Path markers = folder.resolve("night/recording.vmrk");
        Await.until(() -> {
            assertThat(agent.isAlive())
                    .as(Files.readString(folder.resolve("agent.log")))
                    .isTrue();
            return Files.exists(markers) && Files.readString(markers).contains(text);
        });
    }

    private Process start(String name, Object... words) throws IOException {
        return new ProcessBuilder(Arrays.stream(words).map(String::valueOf).toList())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile())
                .start();
    }

    private static double[] numbers(String line) {
        return Arrays.stream(line.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
