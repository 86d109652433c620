package org.upstate.agent.uplink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.BadInputException;

/** Nothing here connects: a home that is a file would stop a pairing before it sent anything. */
class TransportTest {
    @TempDir
    Path home;

    private Server stored(String url, String more) throws IOException {
        Files.writeString(
                home.resolve("pairing.json"),
                "{\"format\":1,\"server\":\"%s\",\"bed\":\"B\",\"token\":\"t\"%s}".formatted(url, more));
        return Server.pairedIn(home).orElseThrow();
    }

    @Test
    void plainHttpBeyondLoopbackIsRefusedBeforeAnythingElse() throws IOException {
        Path file = Files.createFile(home.resolve("file"));
        for (String url : List.of("http://lab.invalid", "http://127.0.0.1.invalid", "http://localhost.invalid:8080")) {
            assertThatThrownBy(() -> Server.pair(url, "X", file))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("--allow-http");
            assertThatThrownBy(() -> Server.pair(url, "X", file, null, true)).isInstanceOf(FileSystemException.class);
        }
        assertThatThrownBy(() -> Server.pair("https://127.0.0.1", "X", file, file, false))
                .hasMessageContaining("holds no certificate");
    }

    @Test
    void aPairingOfTheFirstReleaseOpensWithAWarning() throws IOException {
        assertThat(stored("http://lab.invalid", "").warning().orElseThrow()).contains("not encrypted");
        assertThat(stored("http://lab.invalid", ",\"allowHttp\":true").warning())
                .isEmpty();
        for (String url : List.of("https://lab.invalid", "http://127.0.0.1:8080", "http://LOCALHOST", "http://[::1]")) {
            assertThat(stored(url, "").warning()).isEmpty();
        }
    }
}
