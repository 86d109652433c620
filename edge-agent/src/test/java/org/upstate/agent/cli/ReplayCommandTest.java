package org.upstate.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.upstate.agent.cli.Ran.upstate;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.core.table.Table;

class ReplayCommandTest {
    @TempDir
    static Path nights;

    static Path night;
    static Path truth;
    static Path nap;

    @TempDir
    Path out;

    @BeforeAll
    static void simulate() {
        night = nights.resolve("night.edf");
        truth = nights.resolve("night.stages.tsv");
        nap = nights.resolve("nap.edf");
        upstate("simulate", "--out", night, "--channels", 64, "--minutes", 60, "--rate", 128)
                .succeeded();
        upstate("simulate", "--out", nap, "--channels", 1, "--minutes", 8, "--rate", 250, "--start", "N3")
                .succeeded();
    }

    private List<Event> stimuli() throws IOException {
        return EventTable.read(out.resolve("events.tsv")).stream()
                .filter(event -> event.type().equals(Event.CUE) || event.type().equals(Event.BURST))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "so-up,N2 N3",
        "spindle-live,N2 N3",
        "shimizu-2018,N2 N3",
        "antony-2018,N2 N3",
        "antony-2018-open-loop,N3",
        "nicolas-2024,N2 N3",
        "jones-2018,N2 N3",
        "sequence-tmr,N3",
        "sequence-tmr-jittered,N2 N3",
        "sequence-tmr-rem,R"
    })
    void eachPresetStimulatesASimulatedNightInTheRightStagesWithNoFurtherInput(String preset, String stages)
            throws IOException {
        upstate("replay", night, "--protocol", preset, "--out", out).succeeded();
        Hypnogram hypnogram = Hypnogram.read(truth);
        List<Stage> wanted =
                Arrays.stream(stages.split(" ")).map(Stage::valueOf).toList();
        List<Event> stimuli = stimuli();
        assertThat(stimuli).hasSizeGreaterThan(20);
        assertThat(stimuli)
                .filteredOn(event -> wanted.contains(hypnogram.stageAt(event.decidedS())))
                .hasSizeGreaterThan(stimuli.size() * 85 / 100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"so-up", "shimizu-2018", "antony-2018", "jones-2018", "sequence-tmr-jittered"})
    void neitherBlockLengthNorShamChangesADecision(String preset) throws IOException {
        upstate("replay", nap, "--channel", "Fz", "--protocol", preset, "--out", out)
                .succeeded();
        assertThat(stimuli()).isNotEmpty();
        for (int blockMs : new int[] {28, 1000}) {
            Path other = out.resolve("other");
            upstate(
                            "replay",
                            nap,
                            "--channel",
                            "Fz",
                            "--protocol",
                            preset,
                            "--out",
                            other,
                            "--block-ms",
                            blockMs,
                            "--sham")
                    .succeeded();
            assertThat(other.resolve("events.tsv")).hasSameBinaryContentAs(out.resolve("events.tsv"));
            assertThat(other.resolve("stages.tsv")).hasSameBinaryContentAs(out.resolve("stages.tsv"));
        }
    }

    @Test
    void theFilesCoverTheNightAndNameTheProtocolThatRan() throws IOException {
        upstate(
                        "replay",
                        nap,
                        "--protocol",
                        "so-down",
                        "--set",
                        "volume.level=35dB",
                        "--out",
                        out,
                        "--output-latency-ms",
                        120)
                .succeeded();
        assertThat(stimuli()).isNotEmpty().allSatisfy(cue -> {
            assertThat(cue.onsetS() - cue.decidedS()).isGreaterThan(0.11999);
            assertThat(cue.values()).containsEntry("level_db", 35.0).containsEntry(Event.TARGET_DEG, 180.0);
        });
        List<Table.Row> verdicts = Table.read(out.resolve("stages.tsv"), "onset", "duration", "stage", "gate")
                .rows();
        assertThat(verdicts.stream().mapToDouble(row -> row.number("duration")).sum())
                .isBetween(479.999, 480.001);
        assertThat(out.resolve("summary.json"))
                .content()
                .contains(Protocol.load(out.resolve("protocol.yaml").toString(), List.of())
                        .sha256())
                .contains("\"cues\" : " + stimuli().size());
    }

    @Test
    void recordOnlyNeverStimulates() throws IOException {
        upstate("replay", nap, "--protocol", "record-only", "--out", out).succeeded();
        assertThat(stimuli()).isEmpty();
    }

    @Test
    void badInputGetsOneLineAndWritesNothing() throws IOException {
        Path target = out.resolve("result");
        Path damaged = Files.write(out.resolve("damaged.edf"), Arrays.copyOf(Files.readAllBytes(nap), 300));
        upstate("replay", damaged, "--protocol", "so-up", "--out", target).refused("damaged.edf", "header");
        upstate("replay", nap, "--protocol", "shimizu-2018", "--out", target)
                .refused("nap.edf", "no channel Fp1", "it has Fz");
        upstate("replay", nap, "--protocol", "so-up", "--channel", "Cz", "--out", target)
                .refused("no channel Cz");
        upstate("replay", withUnit("nV"), "--protocol", "so-up", "--out", target)
                .refused("standard deviation", "unit");
        upstate("replay", withUnit("V "), "--protocol", "so-up", "--out", target)
                .refused("standard deviation", "unit");
        Path protocol = Files.writeString(out.resolve("mine.yaml"), "name: mine\ngate:\n  stager: mine\n");
        upstate("replay", nap, "--protocol", protocol, "--out", target)
                .refused("mine.yaml, line 3", "gate.stager", "allowed: live");
        upstate("replay", nap, "--protocol", "so-upp", "--out", target).refused("so-upp", "presets: so-up");
        upstate("replay", nap, "--protocol", "so-up", "--set", "gate.stager=technician", "--out", target)
                .refused("--hypnogram");
        assertThat(target).doesNotExist();
    }

    @Test
    void aReplayNeverReplacesTheEventsOfARecordedNight() throws IOException {
        Files.createFile(out.resolve("recording.vhdr"));
        upstate("replay", nap, "--protocol", "so-up", "--out", out).refused("recorded night");
    }

    @Test
    void aPresetCanBePrintedEditedAndRun() throws IOException {
        assertThat(upstate("protocol").succeeded()).contains("jones-2018", "tACS");
        String text = upstate("protocol", "so-up").succeeded().replace("forecast\n", "echt\n");
        upstate("replay", nap, "--protocol", Files.writeString(out.resolve("mine.yaml"), text), "--out", out)
                .succeeded();
        assertThat(stimuli()).isNotEmpty();
    }

    @Test
    void calibrationGivesThresholdsThatSuitTheSleeper() throws IOException {
        Path own = out.resolve("own.yaml");
        String report = upstate(
                        "calibrate",
                        night,
                        "--protocol",
                        "shimizu-2018",
                        "--set",
                        "gate.dag.scale=1",
                        "--hypnogram",
                        truth,
                        "--out",
                        own)
                .succeeded();
        assertThat(report).contains("gate.dag.n2=", "slow_waves.threshold.level=-", "median share in N3");
        double meanSpindleHz = EventTable.read(nights.resolve("night.events.tsv")).stream()
                .filter(event -> event.type().equals(Event.SPINDLE))
                .mapToDouble(event -> event.values().get("frequency_hz"))
                .average()
                .orElseThrow();
        assertThat(Protocol.load(own.toString(), List.of()).spindles().bandHz().at(0.5))
                .isBetween(meanSpindleHz - 1, meanSpindleHz + 1);

        upstate("replay", night, "--protocol", own, "--out", out).succeeded();
        Hypnogram found = Hypnogram.read(out.resolve("stages.tsv"));
        Hypnogram scored = Hypnogram.read(truth);
        long agreeing = java.util.stream.IntStream.range(10, 3600)
                .filter(s -> found.stageAt(s).isN2OrN3() == scored.stageAt(s).isN2OrN3())
                .count();
        assertThat(agreeing).isGreaterThan(3600 * 80 / 100);
        upstate("calibrate", night, "--protocol", "shimizu-2018", "--out", own).refused("already exists");
    }

    @Test
    void calibrationStagesAnUnscoredNightItself() {
        assertThat(upstate("calibrate", nap, "--channel", "Fz", "--protocol", "jones-2018")
                        .succeeded())
                .containsPattern("gate.slow_wave_power.above=[3-8]\\d%");
    }

    /** The nap, with another unit in its header. */
    private Path withUnit(String unit) throws IOException {
        String bytes = Files.readString(nap, StandardCharsets.ISO_8859_1);
        return Files.writeString(out.resolve("unit.edf"), bytes.replaceFirst("uV", unit), StandardCharsets.ISO_8859_1);
    }
}
