package org.upstate.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.upstate.agent.cli.Ran.upstate;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.emulate.Emulator;
import org.upstate.agent.live.Earlier;
import org.upstate.agent.source.SimulatedSource;
import org.upstate.agent.uplink.StandInServer;
import org.upstate.core.link.Message;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** Nights as a technician runs them: on an emulated amplifier, by the console's keys, and after a crash. */
class BedsideNightTest {
    private static final String REPLAY = "shimizu-2018-awake";

    @TempDir
    Path home;

    private Process agent;

    @AfterEach
    void endTheAgent() throws InterruptedException {
        if (agent != null) {
            agent.destroyForcibly().waitFor();
        }
    }

    @Test
    void theKeysWorkAndAKilledNightGoesOnAsOneSessionWithAGap() throws Exception {
        try (StandInServer server = new StandInServer()) {
            upstate("agent", "pair", server.url(), StandInServer.CODE, "--home", home)
                    .succeeded();
            start(
                    "--source",
                    "simulated:?channels=8",
                    "--protocol",
                    REPLAY,
                    "--set",
                    "conditions.awake.rounds=1",
                    "--set",
                    "conditions.awake.interval=30s",
                    "--output",
                    "none",
                    "--speed",
                    "30",
                    "--out",
                    home.resolve("night"));
            type("-\nb\nb\noff\nn Asked for water, 2 sips\ns Fz Nowhere\nquit it now\n2\n");
            Await.until(() -> said().contains("Scored as N2")
                    && server.events.stream().anyMatch(event -> "score_N2".equals(event.item()))
                    && cues(server.events).size() >= 2);
            assertThat(said())
                    .contains("1 dB quieter", "Marked: Eyes closed", "Lights off is marked", "has no channel Nowhere");
            agent.destroyForcibly().waitFor();
            Files.writeString(home.resolve("night/journal.log"), "0badc0de\t{\"torn", StandardOpenOption.APPEND);
            Files.write(home.resolve("night/recording.eeg"), new byte[3], StandardOpenOption.APPEND);
            int before = Earlier.read(home.resolve("night")).stimuli();
            assertThat(before).isLessThan(18);

            assertThat(upstate(
                                    "agent",
                                    "run",
                                    "--home",
                                    home,
                                    "--unattended",
                                    "--continue",
                                    "--source",
                                    "simulated:?channels=4")
                            .err())
                    .contains("has other channels");
            start("--continue");
            Await.until(() -> !agent.isAlive() || cues(server.events).size() == 18);
            type("quit\n");
            assertThat(agent.waitFor()).as(said()).isZero();

            assertThat(server.heard(Message.Hello.class).stream()
                            .map(hello -> hello.session().id())
                            .distinct())
                    .hasSize(1);
            assertThat(server.heard(Message.End.class)).hasSize(1);
            assertThat(cues(server.events))
                    .extracting(Event::item)
                    .isEqualTo(IntStream.rangeClosed(1, 18)
                            .mapToObj(number -> "cue-" + number)
                            .toList());
            assertThat(cues(server.events).get(17).values()).containsEntry("level_db", 44.0);
            assertThat(cues(EventTable.read(home.resolve("night/events.tsv")))).hasSize(18);
            try (Recording recording = Recording.open(home.resolve("night/recording.vhdr"))) {
                assertThat(recording.annotations())
                        .extracting(Recording.Annotation::text)
                        .contains(
                                "Comment/biocal eyes_open",
                                "Comment/command lights_off",
                                "Comment/note Asked for water, 2 sips",
                                "Comment/command continue");
                assertThat(recording.durationS())
                        .isGreaterThan(cues(server.events).get(17).onsetS());
            }
            assertThat(home.resolve("night/journal.log.torn")).content().endsWith("torn");
            upstate("agent", "run", "--home", home, "--continue").refused("has no night that was cut off");
        }
    }

    @Test
    void anAmplifiersNightHasItsPreflightItsMappedNamesItsPlayerItsMarkersAndItsAlarm() throws Exception {
        try (Emulator amplifier =
                        Emulator.start("rda", SimulatedSource.open("?channels=4"), new Emulator.Settings(0, 0, 0));
                DatagramSocket player = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                DatagramSocket markers = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            Files.writeString(
                    home.resolve("bed.yaml"),
                    "source: %s\nchannels: %s=Extra\narrival_wait: 200ms\ncue_player: udp://127.0.0.1:%d?late=1s\nmarkers: udp://127.0.0.1:%d?send=both&late=10s\n"
                            .formatted(
                                    amplifier.address(),
                                    amplifier.info().labels().get(3),
                                    player.getLocalPort(),
                                    markers.getLocalPort()));
            assertThat(upstate("agent", "check", "--home", home, "--protocol", REPLAY, "--for", "4s")
                            .out())
                    .contains("Hz measured", "none is flat", "GB free");

            start(
                    "--protocol",
                    REPLAY,
                    "--set",
                    "conditions.awake.interval=2.5s",
                    "--no-preflight",
                    "--out",
                    home.resolve("night"));
            String item = receive(player);
            assertThat(receive(markers)).isEqualTo(item.replace("cue-", "") + " cue awake " + item);
            amplifier.stop();
            Await.until(() -> said().contains("ALARM: No samples are coming"));
            type("quit\n");
            assertThat(agent.waitFor()).as(said()).isZero();
        }
        assertThat(home.resolve("night/recording.vhdr")).content(UTF_8).contains("Ch4=Extra");
        assertThat(home.resolve("night/summary.json")).content().contains("\"cue awake cue-18\" : 18");
        assertThat(EventTable.read(home.resolve("night/events.tsv")))
                .anyMatch(event -> event.type().equals(Event.ALARM) && "amplifier".equals(event.item()));
    }

    @Test
    void aLeadThatGoesFlatRaisesOneAlarmAndOneThatNeverWorkedNone() throws Exception {
        Random random = new Random(1);
        StreamInfo info = new StreamInfo(
                "test",
                100,
                Stream.of("Fpz", "O1").map(StreamInfo.Channel::named).toList());
        SampleBlock block = new SampleBlock(2, 6000);
        for (int frame = 0; frame < 4000; frame++) {
            block.uv()[2 * frame] = (float) (20 * random.nextGaussian());
        }
        block.holds(0, 6000);
        try (BrainVisionWriter writer = new BrainVisionWriter(home, "lost", info, LocalDateTime.of(2026, 1, 1, 0, 0))) {
            writer.write(block);
        }
        upstate(
                        "agent",
                        "run",
                        "--home",
                        home,
                        "--unattended",
                        "--output",
                        "none",
                        "--speed",
                        "1000",
                        "--source",
                        "file:" + home.resolve("lost.vhdr"),
                        "--protocol",
                        REPLAY,
                        "--out",
                        home.resolve("night"))
                .succeeded();
        assertThat(EventTable.read(home.resolve("night/events.tsv")))
                .filteredOn(event -> event.type().equals(Event.ALARM))
                .extracting(Event::reason)
                .containsExactly("Lost lead: Fpz (flat).");
    }

    @Test
    void currentIsRefusedUntilTheBedCanGiveItAsTheProtocolSays() throws IOException {
        String amplifier = "source: rda://127.0.0.1:1\n";
        Map<String, String> causes = Map.of(
                amplifier,
                "this bed has no stimulator",
                amplifier + "stimulator_device: DC",
                "scale is not measured",
                amplifier + "stimulator_device: DC\nstimulator_full_scale: 1mA",
                "stimulator_full_scale is 1mA",
                amplifier + "stimulator_trigger: mmbts:COM3",
                "which a start pulse cannot do",
                "source: simulated:\nstimulator_trigger: mmbts:COM3",
                "EEG that is not the sleeper's");
        for (Map.Entry<String, String> bed : causes.entrySet()) {
            Files.writeString(home.resolve("bed.yaml"), bed.getKey());
            upstate("agent", "run", "--home", home, "--protocol", "jones-2018").refused(bed.getValue());
        }
    }

    private static List<Event> cues(List<Event> events) {
        return events.stream().filter(event -> event.type().equals(Event.CUE)).toList();
    }

    private static String receive(DatagramSocket socket) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[100], 100);
        socket.setSoTimeout(120_000);
        socket.receive(packet);
        return new String(packet.getData(), 0, packet.getLength(), UTF_8);
    }

    private void start(Object... options) throws IOException {
        agent = new ProcessBuilder(Ran.processWords(
                        Stream.concat(Stream.of("agent", "run", "--home", home), Arrays.stream(options))
                                .toArray()))
                .redirectErrorStream(true)
                .redirectOutput(home.resolve("said.txt").toFile())
                .start();
    }

    private void type(String keys) throws IOException {
        agent.getOutputStream().write(keys.getBytes(UTF_8));
        agent.getOutputStream().flush();
    }

    private String said() throws IOException {
        return Files.readString(home.resolve("said.txt"));
    }
}
