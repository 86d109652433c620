package org.upstate.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.upstate.agent.cli.Ran.upstate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.live.Earlier;
import org.upstate.core.recording.BrainVisionWriter;

class VerifyCommandTest {
    private static final int BYTES_PER_S = 4 * 100 * Float.BYTES;

    @TempDir
    Path home;

    private Path night;

    @BeforeEach
    void runANight() {
        night = home.resolve("night");
        upstate(
                        "agent",
                        "run",
                        "--home",
                        home,
                        "--out",
                        night,
                        "--unattended",
                        "--output",
                        "none",
                        "--speed",
                        "1000",
                        "--for",
                        "30s",
                        "--source",
                        "simulated:?channels=4&rate=100",
                        "--protocol",
                        "shimizu-2018-awake")
                .succeeded();
    }

    @Test
    void aWholeNightIsZeroAndAnotherFolderIsTwo() {
        assertThat(upstate("verify", night).succeeded())
                .contains(
                        night + ": whole",
                        "ended in order at 30.00 s",
                        "30.00 s of 4 channels, of which 30.00 s match");
        Ran both = upstate("verify", home, night);
        both.refused("is no folder that upstate agent run left");
        assertThat(both.out()).contains(night + ": whole");
    }

    @Test
    void aCrashIsThreeAndItsTailIsLeftOutButNotTouched() throws IOException {
        for (String name : List.of("journal.log", "recording.sums")) {
            List<String> lines = Files.readAllLines(night.resolve(name));
            Files.writeString(night.resolve(name), String.join("\n", lines.subList(0, lines.size() - 1)) + "\nto");
        }
        Files.write(night.resolve("recording.eeg"), new byte[BYTES_PER_S], StandardOpenOption.APPEND);
        Ran ran = upstate("verify", night);
        assertThat(ran.status()).isEqualTo(3);
        assertThat(ran.out()).contains(": incomplete", "was cut off", "tore 2 bytes", "s that no checksum vouches for");
        assertThat(night.resolve("recording.eeg")).hasSize(31L * BYTES_PER_S);
        assertThat(night).isDirectoryNotContaining("glob:**.torn");

        BrainVisionWriter.closeCutOff(night, "recording");
        assertThat(Files.size(night.resolve("recording.eeg.torn")))
                .isGreaterThanOrEqualTo(BYTES_PER_S)
                .isEqualTo(31L * BYTES_PER_S - Files.size(night.resolve("recording.eeg")));
        assertThat(upstate("verify", night).out()).isEqualTo(ran.out());
    }

    @Test
    void aChangeToAnythingThatWasSyncedIsFour() throws IOException {
        Map<String, String> told = Map.of(
                "recording.eeg", "are not what was recorded",
                "recording.vmrk", "markers are not the ones",
                "journal.log", "more cannot be read");
        for (Map.Entry<String, String> each : told.entrySet()) {
            Path file = night.resolve(each.getKey());
            byte[] whole = Files.readAllBytes(file);
            byte[] spoilt = whole.clone();
            spoilt[whole.length / 2] ^= 1;
            Files.write(file, spoilt);
            Ran ran = upstate("verify", night);
            assertThat(ran.status()).as(ran.out()).isEqualTo(4);
            assertThat(ran.out()).contains(": damaged", each.getValue());
            if (each.getKey().equals("journal.log")) {
                assertThatThrownBy(() -> Earlier.read(night)).hasMessageContaining("dose is unknown");
            }
            Files.delete(file);
            assertThat(upstate("verify", night).status()).isEqualTo(4);
            Files.write(file, whole);
        }
    }
}
