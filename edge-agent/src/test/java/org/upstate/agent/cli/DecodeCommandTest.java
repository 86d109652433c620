package org.upstate.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.protocol.Presets;
import org.upstate.core.recording.Stage;
import org.upstate.core.table.Table;
import org.upstate.core.testing.Needs;
import org.upstate.core.testing.SimulatedStudy;

class DecodeCommandTest {
    @TempDir
    static Path study;

    @TempDir
    Path out;

    @BeforeAll
    static void simulate() throws IOException {
        SimulatedStudy.write(study, 3, Stage.R, 60);
    }

    @Test
    void findsThePeakOfTheOddballResponse() throws IOException {
        Stream<Path> runs =
                IntStream.rangeClosed(1, 6).mapToObj(run -> Needs.publicData("oddball/run-" + run + ".edf"));
        decode(Stream.concat(runs, Stream.of("--classes", "frequent,rare", "--band", "1-30", "--window", "0-0.8"))
                        .toArray())
                .succeeded();
        assertThat(peak().number("auc")).isCloseTo(0.688, within(0.02));
        assertThat(peak().number("time")).isCloseTo(0.35, within(0.02));
        assertThat(out.resolve("report.html"))
                .content()
                .contains("Time × time", "<svg")
                .doesNotContain("<script");
    }

    @Test
    void takesClassesFromTheLevelsOfATaskAndTheItemsOfCues() throws IOException {
        StringBuilder events = new StringBuilder("onset\ttrial_type\titem\tcondition\n");
        for (Table.Row row :
                Table.read(study.resolve("p0-wake.events.tsv"), "onset").rows()) {
            events.append(row.text("onset"))
                    .append(
                            row.text("trial_type").equals("left")
                                    ? "\ttask\tA hand=left key=1\tImagery\n"
                                    : "\tcue\te4\tcued\n");
        }
        events.append("20.2\twithheld\te4\tcued\n9999\tcue\te4\tcued\n30\ttask\tA hand=left\tKeys\n");
        Ran ran = decode(
                night(events.toString()),
                "--classes",
                "hand=left+c4,hand=right+e4",
                "--window",
                "-0.2-1.1s",
                "--task",
                "imagery",
                "--channel",
                "c3,c4");
        ran.succeeded();
        assertThat(ran.err()).contains("left out at a gap or an end of the recording: 1");
        assertThat(out.resolve("measures.tsv")).content().contains("trials\tn/a\t100.0");
        assertThat(peak().number("time")).isCloseTo(0.8, within(0.15));
    }

    @Test
    void runsAStudyInEitherDirection() throws IOException {
        for (String direction : List.of("--no-ica", "--rem")) {
            decode(
                            "--study",
                            study.resolve("study.csv"),
                            "--classes",
                            "left,right",
                            "--rate",
                            100,
                            "--wake-window",
                            "0.7-0.9",
                            "--window",
                            "0.8-1.3",
                            "--smooth-ms",
                            40,
                            direction)
                    .succeeded();
            assertThat(peak().number("time")).as(direction).isCloseTo(1, within(0.1));
            assertThat(out.resolve("inclusion.tsv")).content().hasLineCount(4);
        }
        assertThat(out.resolve("report.html")).content().contains("C5, CP3, C6, CP4", "high theta", "removed by ICA");
    }

    @Test
    void trainsAPredictorThatAProtocolCanUse() throws IOException {
        StringBuilder table = new StringBuilder("participant,wake,experimental\n");
        for (String id : List.of("p0", "p1", "p2")) {
            Path night = Files.createDirectory(out.resolve(id));
            Files.copy(study.resolve(id + "-experimental.edf"), night.resolve("recording.edf"));
            Files.copy(study.resolve(id + "-experimental.events.tsv"), night.resolve("events.tsv"));
            Files.writeString(
                    night.resolve("stages.tsv"),
                    "onset\tduration\tstage\tgate\n"
                            + (id.equals("p0") ? "0\t200\tn/a\topen\n" : "0\t6\tW\tclosed\n6\t194\tR\topen\n"));
            table.append(id + "," + study.resolve(id + "-wake.edf") + "," + id + "/recording.edf\n");
        }
        Path file = Files.writeString(out.resolve("study.csv"), table);
        decode("--study", file, "--classes", "left,right", "--rate", 100, "--no-clean")
                .refused("only 0 of its 60 cues fall in N2 or N3");

        Ran ran = decode(
                "--study",
                file,
                "--classes",
                "left,right",
                "--rate",
                100,
                "--no-clean",
                "--stages",
                "r",
                "--window",
                "0.7-1.4");

        ran.succeeded();
        assertThat(out.resolve("recordings.tsv")).content().contains("Cues left out as not in R: 1");
        String key = ran.out()
                .lines()
                .filter(line -> line.startsWith("  predictor:"))
                .findFirst()
                .orElseThrow();
        Path protocol = Files.writeString(
                out.resolve("gated.yaml"),
                Presets.text("sequence-tmr")
                        .replace("  resume_after: 90s", key)
                        .replace("stager: live", "stager: none"));
        assertThat(Ran.upstate("protocol", protocol).err()).contains("Experimental", "3 participants");
        Ran replay = Ran.upstate(
                "replay", study.resolve("p0-adaptation.edf"), "--protocol", protocol, "--out", out.resolve("replay"));
        replay.succeeded();
        assertThat(replay.err()).contains("Experimental");
        assertThat(out.resolve("replay/events.tsv")).content().contains("\tchance\n", "\tunlikely\t", "\tcue\t");
    }

    @Test
    void refusesOneClassAndTooFewTrials() throws IOException {
        Path night = night("onset\ttrial_type\n5\tleft\n7\tright\n");
        decode(night, "--classes", "left,up").refused("recording.edf", "no event is of the class up", "left, right");
        decode(night, "--classes", "left").refused("two different classes");
        decode(night, "--classes", "left,right").refused("recording.edf", "too few trials of left: 1", "needs 10");
    }

    @Test
    void refusesMismatchedChannels() throws IOException {
        Path other = out.resolve("other.edf");
        Ran.upstate("simulate", "--out", other, "--minutes", 3, "--channels", 6, "--rate", 100)
                .succeeded();
        Files.write(out.resolve("other.events.tsv"), Files.readAllBytes(study.resolve("p0-wake.events.tsv")));
        Path wake = study.resolve("p0-wake.edf");
        decode(wake, other, "--classes", "left,right").refused("other.edf: its channels", "p0-wake.edf", "--channel");
        decode(other, "--classes", "left,right", "--channel", "C5").refused("other.edf: has no channel C5");
        decode(other, "--classes", "left,right", "--ica").refused("other.edf", "EOG");
    }

    @Test
    void refusesMistakenOptionsAndTables() throws IOException {
        Path wake = study.resolve("p0-wake.edf");
        decode("--classes", "left,right").refused("--study");
        decode(wake, wake, "--classes", "left,right").refused("named twice");
        decode(wake, "--classes", "left,right", "--rem").refused("--rem needs --study");
        decode(wake, "--classes", "left,right", "--band", "30").refused("--band 30", "range");
        decode(wake, "--classes", "left,right", "--band", "30-1").refused("must rise");
        decode(Files.copy(wake, out.resolve("alone.edf")), "--classes", "left,right")
                .refused("alone.events.tsv");
        Path table = Files.writeString(
                out.resolve("t.csv"), "participant;wake;experimental;adaptation\na;alone.edf;b.edf;c.edf\n");
        decode("--study", table, "--classes", "left,right").refused("t.csv", "line 2", "b.edf does not exist");
    }

    private Path night(String events) throws IOException {
        Files.writeString(out.resolve("events.tsv"), events);
        return Files.copy(study.resolve("p0-wake.edf"), out.resolve("recording.edf"));
    }

    private Table.Row peak() throws IOException {
        return Table.read(out.resolve("auc.tsv"), "time", "auc").rows().stream()
                .max(Comparator.comparingDouble(row -> row.number("auc")))
                .orElseThrow();
    }

    private Ran decode(Object... words) {
        return Ran.upstate(Stream.concat(Stream.of("decode", "--out", out), Arrays.stream(words))
                .toArray());
    }
}
