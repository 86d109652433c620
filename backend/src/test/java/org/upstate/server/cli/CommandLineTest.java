package org.upstate.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.server.database.DataFolder;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;

class CommandLineTest {
    @TempDir
    Path folder;

    private String refusal(Map<String, String> environment, Object... arguments)
            throws IOException, InterruptedException {
        try (Program program = Program.upstate(folder, environment, arguments)) {
            program.assertExit(2);
            assertThat(program.out()).isEmpty();
            assertThat(program.err()).startsWith("upstate: ").hasLineCount(1);
            return program.err();
        }
    }

    private String refusal(Object... arguments) throws IOException, InterruptedException {
        return refusal(Map.of(), arguments);
    }

    @Test
    void helpNamesTheOptions() throws IOException, InterruptedException {
        Program help = Program.upstate(folder, Map.of(), "demo", "--help");

        help.assertExit(0);
        assertThat(help.out()).contains("--port", "--data-dir", "--recording", "--speed");
    }

    @Test
    void aBadOptionOrRecordingGetsOneLine() throws IOException, InterruptedException {
        Path damaged = Files.writeString(folder.resolve("damaged.edf"), "0       not a recording");

        assertThat(refusal("demo", "--speed", "0")).contains("--speed");
        assertThat(refusal("server", "--port", "eighty")).contains("--port", "eighty");
        assertThat(refusal("demo", "--recording", folder.resolve("absent.edf"))).contains("absent.edf: no such file");
        assertThat(refusal("demo", "--recording", damaged)).contains("damaged.edf");
        assertThat(refusal(Map.of("UPSTATE_DATABASE_URL", "upstate"), "server", "--port", 0, "--data-dir", folder))
                .contains("jdbc:postgresql://");
    }

    @Test
    void whatIsInUseGetsOneLine() throws IOException, InterruptedException {
        int taken = Lab.anonymous().address().getPort();
        Program.agentJar();

        assertThat(refusal("server", "--port", taken, "--data-dir", folder)).contains("port " + taken);
        try (DataFolder claimed = DataFolder.claim(folder)) {
            assertThat(refusal("server", "--port", 0, "--data-dir", folder)).contains("another Upstate server");
            assertThat(refusal("demo", "--port", 0, "--data-dir", folder)).contains("holds a server's data");
            assertThat(claimed.recordings()).isEmptyDirectory();
        }
    }
}
