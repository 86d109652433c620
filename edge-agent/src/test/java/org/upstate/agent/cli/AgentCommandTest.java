package org.upstate.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.agent.cli.Ran.upstate;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.journal.JournalReader;
import org.upstate.agent.uplink.StandInServer;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.Message;
import org.upstate.core.protocol.Presets;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.recording.Recording;

class AgentCommandTest {
    private static final String ASLEEP = "simulated:?start=N3&seed=3&channels=8&rate=250";

    @TempDir
    Path home;

    @Test
    void aLiveNightTakesTheDecisionsOfAReplayOfItsRecording() throws IOException {
        fast("night", ASLEEP, "--protocol", "so-up").succeeded();
        Path recording = home.resolve("night/recording.vhdr");
        upstate("replay", recording, "--protocol", "so-up", "--out", home.resolve("again"))
                .succeeded();
        List<Event> cues = events("night", Event.CUE);
        assertThat(cues)
                .hasSizeGreaterThan(10)
                .isEqualTo(events("again", Event.CUE).stream()
                        .filter(cue -> cue.onsetS() < 179.996)
                        .toList());
        try (Recording recorded = Recording.open(recording)) {
            assertThat(recorded.durationS()).isEqualTo(180);
            assertThat(recorded.annotations()).hasSameSizeAs(cues);
            assertThat(recorded.annotations().get(0).onsetS())
                    .isCloseTo(cues.get(0).onsetS(), within(0.0021));
        }
        assertThat(upstate("inspect", recording, "--json").succeeded())
                .contains("\"samples\":45000", "Stimulus/cue up pink");
        fast("night", ASLEEP, "--protocol", "so-up").refused("already holds a night");
    }

    @Test
    void nothingWrittenShowsTheArm() throws IOException {
        Path edf = home.resolve("a.edf");
        upstate("simulate", "--out", edf, "--minutes", 2, "--channels", 1, "--start", "N3")
                .succeeded();
        Ran verum = fast("a", "file:" + edf, "--protocol", "so-up");
        Ran sham = fast("b", "file:" + edf, "--protocol", "so-up", "--sham");
        assertThat(sham.succeeded()).isEqualTo(verum.succeeded());
        assertThat(home.resolve("b/events.tsv")).hasSameTextualContentAs(home.resolve("a/events.tsv"));
        assertThat(sham.err()
                        + Files.readString(home.resolve("b/summary.json"))
                        + Files.readString(home.resolve("b/journal.log")))
                .doesNotContainIgnoringCase("sham");
    }

    @Test
    void aFetchedBookingStartsOfflineUnlessTheServerHasSinceDroppedIt() throws Exception {
        try (StandInServer server = new StandInServer()) {
            upstate("agent", "pair", server.url(), StandInServer.CODE, "--home", home)
                    .succeeded();
            server.assignment = booking(true);
            assertThat(upstate("agent", "fetch", "--home", home).succeeded()).contains("P01, Night", "(due)");
            server.assignment = null;
            assertThat(bookedNight().err()).contains("has no booking to run");
            assertThat(home.resolve("bookings/agenda.json")).content().doesNotContain("\"P01\"");
            server.assignment = booking(true);
            upstate("agent", "fetch", "--home", home).succeeded();
        }
        assertThat(home.resolve("bookings/agenda.json")).content().doesNotContain("\"sham\"", "\"P01\"");
        // A booking is taken before its source is opened, so a wrong source spares the wait for the server at the end.
        assertThat(bookedNight().err())
                .contains("using the bookings of 0 h ago", "booked for P01, Night")
                .doesNotContainIgnoringCase("sham");
    }

    @Test
    void aRestartCarriesTheDoseOn() throws Exception {
        Files.writeString(Files.createDirectories(home).resolve("bed.yaml"), "most_stimuli: 2\n");
        for (String expected : List.of(": 2 cues", ": 0 cues")) {
            try (StandInServer server = new StandInServer()) {
                upstate("agent", "pair", server.url(), StandInServer.CODE, "--home", home)
                        .succeeded();
                server.assignment = booking(false);
                Ran ran = upstate(
                        "agent",
                        "run",
                        "--home",
                        home,
                        "--source",
                        ASLEEP,
                        "--output",
                        "none",
                        "--speed",
                        1000,
                        "--for",
                        "6min",
                        "--unattended");
                assertThat(ran.succeeded()).contains(expected);
            }
        }
    }

    private Ran bookedNight() {
        return upstate(
                "agent", "run", "--home", home, "--source", "file:absent.edf", "--output", "none", "--unattended");
    }

    private static Assignment booking(boolean sham) {
        Instant now = Instant.now();
        return new Assignment(
                new UUID(1, 1),
                "P01",
                "Night",
                now,
                now.plus(Duration.ofHours(9)),
                Presets.text("so-up"),
                List.of(),
                List.of(),
                sham,
                7);
    }

    @Test
    void aBookedNightOutlivesTheServerObeysItsPauseAndArrivesWhole() throws Exception {
        try (StandInServer server = new StandInServer()) {
            upstate("agent", "pair", server.url(), StandInServer.CODE, "--home", home)
                    .succeeded();
            server.assignment = booking(false);
            PipedOutputStream keys = new PipedOutputStream();
            InputStream before = System.in;
            System.setIn(new PipedInputStream(keys));
            CompletableFuture<Ran> run = CompletableFuture.supplyAsync(() -> upstate(
                    "agent",
                    "run",
                    "--home",
                    home,
                    "--source",
                    ASLEEP,
                    "--output",
                    "none",
                    "--speed",
                    20,
                    "--out",
                    home.resolve("night")));
            try {
                Await.until(() ->
                        server.events.stream().anyMatch(event -> event.type().equals(Event.CUE)));
                server.away = true;
                int stored = events("night", Event.CUE).size();
                Await.until(() -> events("night", Event.CUE).size() > stored + 3);
                server.away = false;
                server.paused = true;
                Await.until(() -> server.events.stream().anyMatch(event -> "pause".equals(event.item())));
                keys.write("2\n".getBytes(StandardCharsets.UTF_8));
                keys.flush();
                Await.until(() -> server.events.stream().anyMatch(event -> "score_N2".equals(event.item())));
            } finally {
                keys.write("quit\n".getBytes(StandardCharsets.UTF_8));
                keys.close();
                System.setIn(before);
            }
            run.get().succeeded();
            try (JournalReader journal = new JournalReader(home.resolve("night"))) {
                assertThat(server.events).isEqualTo(journal.next(Long.MAX_VALUE));
                assertThat(journal.session().booking()).isEqualTo(server.assignment.booking());
            }
            assertThat(server.heard(Message.Trace.class)).isNotEmpty();
            assertThat(home.resolve("night/recording.eeg"))
                    .hasBinaryContent(server.files.get("recording.eeg").toByteArray());
            assertThat(upstate("agent", "upload", "--home", home).succeeded()).startsWith("No night is waiting");
        }
    }

    @Test
    void currentNeedsArmingAndASetUpWithoutARealSleeper() throws IOException {
        Path edf = home.resolve("a.edf");
        upstate("simulate", "--out", edf, "--minutes", 1, "--channels", 32).succeeded();
        upstate("agent", "run", "--home", home, "--source", "file:" + edf, "--protocol", "jones-2018")
                .refused("this bed has no stimulator");
        InputStream before = System.in;
        try {
            System.setIn(new ByteArrayInputStream("yes\n".getBytes(StandardCharsets.UTF_8)));
            Ran declined =
                    upstate("agent", "run", "--home", home, "--source", "simulated:", "--protocol", "jones-2018");
            assertThat(declined.status()).isEqualTo(2);
            assertThat(declined.err()).contains("was not armed");
            assertThat(home.resolve("nights")).doesNotExist();
        } finally {
            System.setIn(before);
        }
        fast("night", "simulated:?start=N3&channels=32", "--protocol", "jones-2018", "--set", "gate.stable_for=10s")
                .succeeded();
        try (Recording recorded = Recording.open(home.resolve("night/recording.vhdr"))) {
            long upState = Math.round((events("night", Event.BURST).get(0).onsetS() + 0.2) * 250);
            assertThat(recorded.read(0, upState, 1)[0]).isGreaterThan(500);
        }
    }

    @Test
    void mistakesGetOneLineAndLeaveNoFolder() throws IOException {
        fast("night", "egi://amp", "--protocol", "so-up").refused("allowed: file:PATH, simulated:, rda:");
        fast("night", "cyton:/no/port", "--protocol", "so-up").refused("--speed cannot be used with an amplifier");
        fast("night", "simulated:?start=deep", "--protocol", "so-up").refused("start cannot be \"deep\"");
        fast("night", ASLEEP).refused("give --protocol");
        fast("night", ASLEEP, "--protocol", "so-up", "--channel", "X9").refused("has no channel X9");
        upstate("agent", "run", "--home", home, "--source", ASLEEP, "--protocol", "so-up", "--speed", 2)
                .refused("--output none");
        Files.writeString(home.resolve("bed.yaml"), "# Room 2\r\nHighest_level: 35 dB\r\n", StandardCharsets.UTF_16);
        fast("night", ASLEEP, "--protocol", "so-up").refused("above this bed's ceiling of 35dB");
        Files.writeString(home.resolve("bed.yaml"), "\nhighest_current: 3mA");
        fast("night", ASLEEP, "--protocol", "so-up").refused("bed.yaml, line 2", "allowed: 0mA to 2mA");
        Files.writeString(home.resolve("bed.yaml"), "");
        fast("night", ASLEEP, "--protocol", "so-up").refused("bed.yaml: is empty");
        Files.writeString(home.resolve("bed.yaml"), "loudest: 30dB");
        fast("night", ASLEEP, "--protocol", "so-up").refused("unknown key loudest");
        assertThat(home.resolve("night")).doesNotExist();
    }

    private Ran fast(String folder, String source, Object... more) {
        Stream<Object> words = Stream.of(
                "agent",
                "run",
                "--home",
                home,
                "--source",
                source,
                "--out",
                home.resolve(folder),
                "--output",
                "none",
                "--unattended",
                "--speed",
                10_000,
                "--for",
                "3min");
        return upstate(Stream.concat(words, Arrays.stream(more)).toArray());
    }

    private List<Event> events(String folder, String type) throws IOException {
        return EventTable.read(home.resolve(folder).resolve("events.tsv")).stream()
                .filter(event -> event.type().equals(type))
                .toList();
    }
}
