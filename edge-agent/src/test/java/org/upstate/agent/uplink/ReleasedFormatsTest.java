package org.upstate.agent.uplink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.journal.Journal;
import org.upstate.agent.live.Bed;
import org.upstate.agent.live.Earlier;
import org.upstate.agent.live.NightCheck;
import org.upstate.agent.live.Wiring;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.BedCalibration;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.testing.Needs;
import tools.jackson.databind.JsonNode;

/** What earlier releases stored and sent still opens, and what later ones do is refused with its reason. */
class ReleasedFormatsTest {
    private static final BedCalibration UNMEASURED = new BedCalibration(null, 0);

    @TempDir
    Path home;

    @Test
    void journal1IsWholeAndCanBeContinuedWithoutChecksums() throws IOException {
        Path sample = Needs.released("journal-1");
        assertThat(new NightCheck(sample).findings())
                .containsExactly(
                        "journal: 7 events are whole, and the night ended in order at 20.00 s",
                        "recording: 20.00 s of 2 channels, with no checksums to compare them with");

        for (String name : List.of("recording.vhdr", "recording.vmrk", "recording.eeg")) {
            Files.copy(sample.resolve(name), home.resolve(name));
        }
        List<String> lines = Files.readAllLines(sample.resolve(Journal.FILE_NAME));
        Files.writeString(
                home.resolve(Journal.FILE_NAME), String.join("\n", lines.subList(0, lines.size() - 1)) + "\n");
        Earlier earlier = Earlier.read(home);
        assertThat(earlier.stimuli()).isEqualTo(4);
        assertThat(earlier.session().protocolSha256())
                .isEqualTo(Protocol.load(sample.resolve("protocol.yaml").toString(), List.of())
                        .sha256());
        Sleeper sleeper = new Sleeper(1, 2, 100, Stage.W);
        SampleBlock block = new SampleBlock(2, 100);
        sleeper.fill(block, 100);
        block.holds(2500, 100);
        try (BrainVisionWriter writer = new BrainVisionWriter(home, "recording", sleeper.info())) {
            writer.write(block);
        }
        assertThat(new NightCheck(home).findings())
                .contains(
                        "recording: 26.00 s of 2 channels, of which 6.00 s match their checksums",
                        "recording: 5.00 s from 20.00 s are a gap");
    }

    @Test
    void protocol1KeepsItsHashWithAndWithoutAnOverride() throws IOException {
        String file = Needs.released("protocol-1.yaml").toString();
        Protocol protocol = Protocol.load(file, List.of());
        assertThat(protocol.sha256()).isEqualTo("08dd7c191b51873d7df8b3dc2bc284d6e66e00828e40986518e78da22dfe0b4f");
        assertThat(protocol.conditions()).extracting(each -> each.name()).containsExactly("up", "down");
        assertThat(protocol.schedule().blocks())
                .extracting(each -> each.durationS())
                .containsExactly(180.0, 60.0, 180.0, 60.0);
        assertThat(Protocol.load(file, List.of("volume.level=41dB")).sha256())
                .isEqualTo("f047d1b4bae3c070b7dc35827b62b7b6994e2b1326b5f57661d85f21d9b5ee04");
        assertThatThrownBy(() -> Protocol.load(file, List.of("format=2", "new_section.key=1")))
                .hasMessageEndingWith("needs a later Upstate");
    }

    @Test
    void everyMessageOfLink1IsReadAndWrittenWithAllItsFields() throws IOException {
        List<String> frames = Files.readAllLines(Needs.released("link-1.jsonl"));
        assertThat(frames.stream()
                        .map(frame ->
                                Link.decode(frame, Message.class).getClass().getSimpleName())
                        .distinct())
                .hasSize(16)
                .doesNotContain("Unknown");
        for (String frame : frames) {
            JsonNode written = Link.decode(Link.encode(Link.decode(frame, Message.class)), JsonNode.class);
            assertThat(written.properties())
                    .containsAll(Link.decode(frame, JsonNode.class).properties());
            assertThat(Link.decode(frame.replaceFirst("\\{", "{\"later\":[{}],"), Message.class))
                    .isEqualTo(Link.decode(frame, Message.class));
        }
    }

    @Test
    void aLaterStageIsUnknownAndAVersionThatIsNotSpokenSaysWhatToUpdate() throws IOException {
        String status =
                Files.readAllLines(Needs.released("link-1.jsonl")).get(5).replace("N3", "N9");
        assertThat(((Message.Status) Link.decode(status, Message.class)).stage())
                .isNull();
        Link.requireSpoken(1);
        assertThatThrownBy(() -> Link.requireSpoken(Link.VERSION + 1)).hasMessageContaining("update the server");
        assertThatThrownBy(() -> Link.requireSpoken(0)).hasMessageContaining("update the agent");
    }

    @Test
    void agendas1And2StartANightOffline() throws IOException {
        try (StandInServer away = new StandInServer()) {
            away.away = true;
            Files.writeString(
                    home.resolve("pairing.json"),
                    Files.readString(Needs.released("pairing-1.json")).replaceFirst("http://[^\"]+", away.url()));
            Diary diary = new Diary(home, Server.pairedIn(home).orElseThrow());
            Path kept = Files.createDirectories(home.resolve("bookings")).resolve("agenda.json");
            for (String name : List.of("agenda-1.json", "agenda-2.json")) {
                Files.copy(Needs.released(name), kept, StandardCopyOption.REPLACE_EXISTING);
                Assignment booked =
                        diary.latest(UNMEASURED, warning -> {}).bookings().get(0);
                assertThat(booked.participant()).isEqualTo("P1");
                assertThat(Protocol.parse(name, booked.protocol()).name()).isEqualTo("shimizu-2018-awake");
            }
            Files.writeString(kept, Files.readString(kept).replace("\"format\":2", "\"format\":3"));
            assertThatThrownBy(() -> diary.latest(UNMEASURED, warning -> {}))
                    .hasMessageContaining("format 3 needs a later Upstate");
        }
    }

    @Test
    void bed1KeepsItsCeilingsAndWiring() throws IOException {
        String text = Files.readString(Needs.released("bed-1.yaml"));
        Files.writeString(Bed.fileIn(home), text);
        Bed bed = Bed.read(home);
        assertThat(bed.ceilings()).isEqualTo(new Ceilings(60, 6, 1.5, 2000, 1800, 1800));
        assertThat(bed.calibration()).isEqualTo(new BedCalibration(85.0, 0.012));
        assertThat(bed.wiring())
                .isEqualTo(new Wiring(
                        Map.of("Ch1", "Fpz", "Ch2", "M1"),
                        0.03,
                        -24,
                        "AUX1",
                        List.of("triggerbox:COM3", "udp://localhost:5005"),
                        null,
                        new Wiring.Analog("Converter", 4, 0.008)));
        Files.writeString(Bed.fileIn(home), text.replace("format: 1", "format: 2"));
        assertThatThrownBy(() -> Bed.read(home)).hasMessageEndingWith("needs a later Upstate");
    }
}
