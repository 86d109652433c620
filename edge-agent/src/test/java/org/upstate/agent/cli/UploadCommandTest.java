package org.upstate.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.upstate.agent.cli.Ran.upstate;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.journal.JournalReader;
import org.upstate.agent.live.Unfinished;
import org.upstate.agent.uplink.Outbox;
import org.upstate.agent.uplink.Server;
import org.upstate.agent.uplink.StandInServer;

class UploadCommandTest {
    private final StandInServer server = new StandInServer();

    @TempDir
    Path home;

    private Path night;
    private UUID session;

    @BeforeEach
    void recordANightAndPair() throws IOException {
        night = home.resolve("night");
        String run = "run --source simulated:?channels=8 --protocol so-up --output none --unattended --speed 1000"
                + " --for 20s --out";
        agent(Stream.concat(Stream.of(run.split(" ")), Stream.of(night)).toArray())
                .succeeded();
        try (JournalReader journal = new JournalReader(night)) {
            session = journal.session().id();
        }
        agent("pair", server.url(), StandInServer.CODE).succeeded();
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void aNightThatWaitsForAnotherAddressIsNamedAndGoesOnlyWhenAskedFor() throws IOException {
        leaveInTheOutbox().close();
        try (StandInServer moved = new StandInServer()) {
            String stray = night + " still waits for " + server.url();
            assertThat(agent("pair", moved.url(), StandInServer.CODE).err()).contains(stray);
            assertThat(agent("upload").err()).contains(stray);
            assertThat(moved.heard).isEmpty();

            Ran named = agent("upload", night);
            assertThat(named.succeeded()).contains("Sent " + night);
            assertThat(named.err()).isEmpty();
            assertArrived(night, moved);
        }
        assertThat(server.heard).isEmpty();
    }

    @Test
    void aWaitingNightWhoseFolderHasMovedIsSentFromWhereItIs() throws IOException {
        leaveInTheOutbox().close();
        Path moved = Files.move(night, home.resolve("moved"));
        agent("upload", moved).succeeded();
        assertArrived(moved, server);
    }

    @Test
    void aNightThatIsHeldIsLeftToItsHolder() throws IOException {
        try (Outbox.Ticket held = leaveInTheOutbox()) {
            assertThat(agent("upload", held.folder()).succeeded()).contains("already in the outbox");
        }
        assertThat(server.heard).isEmpty();
        assertThat(home.resolve("outbox")).isNotEmptyDirectory();
    }

    @Test
    void aDamagedNightGoesOnlyWhenThatIsMeant() throws IOException {
        byte[] signal = Files.readAllBytes(night.resolve("recording.eeg"));
        signal[1000] ^= 1;
        Files.write(night.resolve("recording.eeg"), signal);
        agent("upload", night).refused("is damaged", "--damaged");
        assertThat(server.heard).isEmpty();

        agent("upload", night, "--damaged").succeeded();
        assertArrived(night, server);
    }

    @Test
    void aMistypedFolderLeavesACutOffNightToBeContinued() throws IOException {
        Unfinished.note(home, session, night, List.of()).close();
        agent("upload", home.resolve("nihgt")).refused("is no folder");
        assertThat(home.resolve("running")).isNotEmptyDirectory();
    }

    @Test
    void pairingWithAPortThatHangsUpSuggestsHttps() throws IOException {
        try (ServerSocket port = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            CompletableFuture<Ran> pairing =
                    CompletableFuture.supplyAsync(() -> agent("pair", "http://127.0.0.1:" + port.getLocalPort(), "X"));
            try (Socket caller = port.accept()) {
                assertThat(caller.getInputStream().read()).isPositive();
            }
            assertThat(pairing.join().err()).contains("starts with https");
        }
    }

    private Outbox.Ticket leaveInTheOutbox() throws IOException {
        return new Outbox(home, Server.pairedIn(home).orElseThrow()).add(session, night);
    }

    private void assertArrived(Path folder, StandInServer at) {
        assertThat(folder.resolve("recording.eeg"))
                .hasBinaryContent(at.files.get("recording.eeg").toByteArray());
        assertThat(home.resolve("outbox")).isEmptyDirectory();
    }

    private Ran agent(Object... words) {
        return upstate(Stream.of(new Object[] {"agent"}, words, new Object[] {"--home", home})
                .flatMap(Stream::of)
                .toArray());
    }
}
