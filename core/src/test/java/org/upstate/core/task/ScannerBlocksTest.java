package org.upstate.core.task;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.upstate.core.design.Design;
import org.upstate.core.task.ScannerBlocks.Block;
import org.upstate.core.task.ScannerBlocks.Timed;
import org.upstate.core.trials.Mapping;
import org.upstate.core.trials.Reading;
import org.upstate.core.trials.TrialFile;

class ScannerBlocksTest {
    private static final String HEADER = "code,pulse,sequence,block,shown,rt,right\n";

    private static Design.Task task(String... settings) {
        return new Design.Task(
                "Keys",
                "",
                List.of(),
                Design.TaskKind.SERIAL_8,
                List.of(settings),
                List.of(new Design.Sitting("Scan", Design.Phase.ONCE)),
                List.of());
    }

    private static List<ScannerBlocks> imported(String rows) {
        Mapping mapping = new Mapping(
                new Mapping.Column("code", Map.of()),
                null,
                null,
                null,
                "sequence",
                "block",
                List.of(),
                List.of(
                        new Mapping.Measurement("Trigger", "pulse", "s"),
                        new Mapping.Measurement("onset", "shown", "ms"),
                        new Mapping.Measurement("rt", "rt", "ms"),
                        new Mapping.Measurement("correct", "right", "proportion")),
                List.of());
        Reading reading = Reading.of(
                TrialFile.read("scan.csv", (HEADER + rows).getBytes(UTF_8), List.of()),
                mapping,
                task(),
                new Reading.Whose(null, null, null),
                List.of("P1", "P2"));
        assertThat(reading.mistakes()).isEmpty();
        return reading.batches().stream()
                .map(batch -> ScannerBlocks.of(
                        task(),
                        true,
                        batch.trials().stream()
                                .map(trial -> new Timed(
                                        trial,
                                        trial.values().get(Trial.ONSET),
                                        trial.values().get(Trial.TRIGGER),
                                        0))
                                .toList()))
                .toList();
    }

    @Test
    void theFirstPulseAboveASittingsTrialsIsItsTriggerAndNoOtherSittings() {
        List<ScannerBlocks> read = imported("""
                P1,100,,,,,
                P1,102,,,,,
                P1,,A,1,110000,300,1
                P1,,A,1,110400,900,0
                P1,,A,1,111400,500,1
                P1,,B,1,122000,250,1
                P2,,A,1,110000,300,1
                """);
        assertThat(read.get(0))
                .isEqualTo(new ScannerBlocks(
                        List.of(
                                new Block(1, "A", "A", 10, 1.9, 3, 400.0, 2.0 / 3),
                                new Block(1, "B", "B", 22, 0.25, 1, 250.0, 1.0)),
                        null));
        assertThat(read.get(1).blocks()).isEmpty();
        assertThat(read.get(1).problem()).startsWith("No trigger was imported");
    }

    @Test
    void timesThatDoNotFitGetASentenceAndNoBlocks() {
        Map.of(
                        "P1,100,A,1,110000,300,1\nP1,200,A,2,210000,300,1\n", "2 different trigger times",
                        "P1,100,A,1,110000,300,1\nP1,100,A,1,,300,1\n", "line 3 has no onset",
                        "P1,100,A,1,10000,300,1\n", "line 2 starts before the trigger")
                .forEach((rows, problem) -> {
                    assertThat(imported(rows).get(0).problem()).contains(problem);
                    assertThat(imported(rows).get(0).blocks()).isEmpty();
                });
    }

    @Test
    void aReloadKeepsOnlyTheBlocksThatWereOver() {
        ScannerBlocks timing =
                ScannerBlocks.of(task(), false, List.of(press(1, 5, 1.0), press(2, 15, 1.0), press(2, 40, null)));
        assertThat(timing.blocks()).extracting(Block::onsetS).containsExactly(4.0);
        assertThat(timing.problem()).contains("reloaded");
    }

    @Test
    void theSettingNamesAKeyAndItsPhases() {
        assertThat(Tasks.triggerKey(task(), Design.Phase.ONCE)).isEmpty();
        Design.Task some = task("trigger=T", "trigger_in=Before sleep, follow-up");
        assertThat(Tasks.triggerKey(some, Design.Phase.FOLLOW_UP)).contains("t");
        assertThat(Tasks.triggerKey(some, Design.Phase.BASELINE)).isEmpty();
        assertThatThrownBy(() -> Tasks.triggerKey(task("trigger=s"), Design.Phase.ONCE))
                .hasMessageContaining("no response key");
        assertThatThrownBy(() -> Tasks.triggerKey(task("trigger_in=noon"), Design.Phase.ONCE))
                .hasMessageContaining("after sleep");
    }

    private static Timed press(int block, double onsetS, Double triggerS) {
        return new Timed(new Trial(0, block, "A", Map.of(), "1", Map.of(Trial.RT, 300.0)), onsetS, triggerS, 0);
    }
}
