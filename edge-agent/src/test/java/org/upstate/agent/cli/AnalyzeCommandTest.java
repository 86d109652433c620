package org.upstate.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class AnalyzeCommandTest {
    @TempDir
    static Path nights;

    private static Path night;
    private static Path stages;

    @TempDir
    Path out;

    @BeforeAll
    static void simulate() {
        night = nights.resolve("night.edf");
        stages = nights.resolve("night.stages.tsv");
        Ran.upstate("simulate", "--out", night, "--minutes", 12, "--channels", 3, "--rate", 100, "--start", "N3");
    }

    @Test
    void aReplayedNightIsAnalysedIntoOnePageAndItsTables() throws IOException {
        Ran.upstate("replay", night, "--protocol", "so-up", "--hypnogram", stages, "--out", out);
        Ran ran = Ran.upstate(
                "analyze", night, "--hypnogram", stages, "--events", out.resolve("events.tsv"), "--out", out);
        assertThat(ran.status()).as(ran.err()).isZero();
        assertThat(ran.err()).contains("no N2").hasLineCount(1);
        for (String table : new String[] {"spindles.tsv", "slow_waves.tsv"}) {
            assertThat(out.resolve(table))
                    .content()
                    .startsWith("onset\tduration\tchannel\tstage\t")
                    .contains("\tPz\tN3\t");
        }
        assertThat(Files.readString(out.resolve("measures.tsv")))
                .containsPattern("within_45_percent\tn/a\t(100|[89]\\d)");
        assertThat(Files.readString(out.resolve("report.html")))
                .contains("True phase at each stimulus", "Cue-locked average at Fz")
                .doesNotContain("<script", "src=", "href=\"http");
    }

    @Test
    void theLoopsOwnSignalAndStagesAreTheDefaults() throws IOException {
        Path clocked = Files.writeString(out.resolve("theirs.csv"), "time,duration,stage\n23:02:00,600,N3\n");
        Ran.upstate(
                "replay",
                night,
                "--protocol",
                "so-up",
                "--set",
                "gate.stages=[N3]",
                "--channel",
                "Pz",
                "--hypnogram",
                clocked,
                "--out",
                out);
        Ran ran = Ran.upstate("analyze", night, "--events", out.resolve("events.tsv"), "--out", out);
        assertThat(ran.err()).contains("No one has scored");
        assertThat(Files.readString(out.resolve("report.html")))
                .contains("Cue-locked average at Pz", "In N3, of those scored");
        assertThat(Files.readString(out.resolve("measures.tsv"))).contains("sol\tn/a\t2.0");
    }

    @Test
    void anotherLabsEventsBecomeCuesAndArtefacts() throws IOException {
        Path events = Files.writeString(
                out.resolve("theirs.csv"), "onset;duration;trial_type\n100,5;0;Tone\n200;0;Tone\n300;60;BAD_move\n");
        assertThat(Ran.upstate("analyze", night, "--hypnogram", stages, "--events", events, "--out", out)
                        .err())
                .contains("no cue or burst", "Tone", "--cues");
        Ran.upstate("analyze", night, "--hypnogram", stages, "--events", events, "--cues", "tone", "--out", out);
        assertThat(Files.readString(out.resolve("measures.tsv")))
                .contains("stimuli\ttone\t2.0")
                .containsPattern("clean_nrem\tn/a\t1[01]\\.");
        Ran wrong = Ran.upstate("analyze", night, "--events", events, "--cues", "click", "--out", out);
        assertThat(wrong.status()).isEqualTo(2);
        assertThat(wrong.err()).contains("--cues click", "BAD_move, Tone");
    }

    @Test
    void aHypnogramOnAnotherClockIsExplainedAndCanBePlaced() throws IOException {
        Path theirs = Files.writeString(out.resolve("theirs.csv"), "time,duration,stage\n14:00:00,720,N3\n");
        Ran apart = Ran.upstate("analyze", night, "--hypnogram", theirs, "--out", out);
        assertThat(apart.err()).contains("does not fit this recording", "--hypnogram-start");
        assertThat(apart.out()).contains("Found 0 spindles");
        assertThat(Ran.upstate("analyze", night, "--hypnogram", theirs, "--hypnogram-start", "0s", "--out", out)
                        .out())
                .doesNotContain("Found 0");
    }

    @Test
    void aMissingChannelIsBadInput() {
        Ran ran = Ran.upstate("analyze", night, "--hypnogram", stages, "--channel", "C3", "--out", out);
        assertThat(ran.status()).isEqualTo(2);
        assertThat(ran.err()).contains("night.edf", "no channel C3; it has Fz, Cz, Pz");
    }

    @Test
    void hypnogramGivesStatisticsOnceItsCodesAreNamed() throws IOException {
        Path file = Files.writeString(out.resolve("codes.txt"), "0\n2\n2\n5\n");
        assertThat(Ran.upstate("hypnogram", file, "--json").status()).isEqualTo(2);
        JsonNode json = JsonMapper.shared()
                .readTree(Ran.upstate(
                                "hypnogram",
                                file,
                                "--json",
                                "--epoch",
                                "1min",
                                "--codes",
                                "0=W,2=N2,5=R",
                                "--compare",
                                file)
                        .out());
        assertThat(json.get("se").asDouble()).isEqualTo(75);
        assertThat(json.get("n2").asDouble()).isEqualTo(2);
        assertThat(json.get("n3_latency").isNull()).isTrue();
        assertThat(json.get("agreement").get("kappa").asDouble()).isEqualTo(1);
    }
}
