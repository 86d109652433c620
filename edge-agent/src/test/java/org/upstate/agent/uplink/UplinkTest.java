package org.upstate.agent.uplink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.journal.Journal;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;

class UplinkTest {
    private static final List<Event> EVENTS = IntStream.range(0, 450)
            .mapToObj(i -> Event.at(Event.CUE, i / 10.0, "pink", null))
            .toList();

    @TempDir
    Path home;

    @TempDir
    Path night;

    private final StandInServer standIn = new StandInServer();
    private Server server;
    private Outbox outbox;

    /** Leaves a night as a killed agent would: no end, and a torn last line. */
    @BeforeEach
    void pairAndRecord() throws IOException {
        server = Server.pair(standIn.url() + "/", " " + StandInServer.CODE, home);
        outbox = new Outbox(home, server);
        SessionInfo session = new SessionInfo(
                UUID.randomUUID(), null, Instant.EPOCH, "test", true, "p", "ab", 1000, List.of("Fz"), List.of());
        Sleeper sleeper = new Sleeper(1, 8, 1000, Stage.N3);
        SampleBlock block = new SampleBlock(8, 50_000);
        sleeper.fill(block, 50_000);
        try (Journal journal = new Journal(night, session);
                BrainVisionWriter recording =
                        new BrainVisionWriter(night, "recording", sleeper.info(), LocalDateTime.of(2024, 1, 1, 0, 0))) {
            recording.write(block);
            for (Event event : EVENTS) {
                journal.append(event);
            }
        }
        Files.writeString(night.resolve(Journal.FILE_NAME), "0badc0de\t{\"seq", StandardOpenOption.APPEND);
        outbox.add(session.id(), night).close();
    }

    @AfterEach
    void stop() {
        standIn.close();
    }

    @Test
    void pairingKeepsTheTokenForItsOwnerAndAWrongCodeChangesNothing() throws IOException {
        assertThatThrownBy(() -> Server.pair(standIn.url(), "WRONG", home))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("code is wrong");
        assertThatThrownBy(() -> Server.pair("not an address", "X", home)).hasMessageContaining("is no server address");
        assertThat(Server.pairedIn(home).orElseThrow().bed()).isEqualTo("Bed 1");
        assertThat(server.agenda().bookings()).isEmpty();
        if (FileSystems.getDefault().supportedFileAttributeViews().contains("posix")) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(home.resolve("pairing.json"))))
                    .isEqualTo("rw-------");
        }
    }

    @Test
    void nothingIsSentTwiceThoughEveryAnswerIsLost() throws Exception {
        standIn.losesAnswers = true;
        assertThat(deliver()).isEqualTo(Uplink.State.DELIVERED);
        assertThat(standIn.events).isEqualTo(EVENTS);
        assertThat(standIn.heard(Message.End.class).get(0))
                .isEqualTo(new Message.End(450, 50, List.of("recording.vhdr", "recording.vmrk", "recording.eeg")));
        assertThat(standIn.bytesReceived)
                .hasValue(standIn.files.values().stream()
                        .mapToLong(file -> file.size())
                        .sum());
        assertThat(night.resolve("recording.eeg"))
                .hasBinaryContent(standIn.files.get("recording.eeg").toByteArray());
        assertThat(outbox.claim()).isEmpty();
    }

    @Test
    void aMessageBeyondTheLimitIsNotReadAndTheNightIsSentAgain() throws Exception {
        standIn.surprise.set(new Message.Refused("a".repeat(Link.MAX_FRAME_BYTES)));
        assertThat(deliver()).isEqualTo(Uplink.State.DELIVERED);
        assertThat(standIn.heard(Message.Hello.class)).hasSize(2);
    }

    @Test
    void aSpoiltFileIsSentAgain() throws Exception {
        standIn.spoilsAPiece = true;
        assertThat(deliver()).isEqualTo(Uplink.State.DELIVERED);
        assertThat(night.resolve("recording.vhdr"))
                .hasBinaryContent(standIn.files.get("recording.vhdr").toByteArray());
    }

    @Test
    void aRefusedNightStaysInTheOutbox() throws Exception {
        standIn.token = "another";
        assertThat(deliver()).isEqualTo(Uplink.State.REFUSED);
        standIn.token = "secret";
        assertThat(deliver()).isEqualTo(Uplink.State.DELIVERED);
    }

    private Uplink.State deliver() throws Exception {
        try (Uplink uplink = Uplink.start(server, outbox.claim().get(0), LiveNight.OVER)) {
            uplink.await(Duration.ofMinutes(1), () -> false);
            return uplink.state();
        }
    }
}
