package org.upstate.core.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.core.design.Design.Phase.AFTER_SLEEP;
import static org.upstate.core.design.Design.Phase.BEFORE_SLEEP;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.upstate.core.design.Design;
import org.upstate.core.design.Design.TaskKind;

/** Each case is small enough to check on paper. */
class ScoresTest {
    private static final Design.Sitting BEFORE = new Design.Sitting("Nap", BEFORE_SLEEP);
    private static final Design.Sitting AFTER = new Design.Sitting("Nap", AFTER_SLEEP);

    @Test
    void tukeysFencesTakeOutTheOutlierAndNothingElse() {
        // The quartiles are 312.5 and 337.5, so the fences are 275 and 375.
        assertThat(Figure.tukeyMedian(List.of(300.0, 310.0, 320.0, 330.0, 340.0, 900.0), ""))
                .isEqualTo(Figure.of(320, 5));
        assertThat(Figure.tukeyMedian(List.of(300.0, 310.0, 320.0, 330.0, 340.0, 375.0), ""))
                .isEqualTo(Figure.of(325, 6));
    }

    @Test
    void adjustedForgettingTakesOutThePooledSlope() {
        Design.Task task = task(TaskKind.ITEM_LOCATION);
        List<Score> one =
                score(task, List.of(placed("a", 10), placed("b", 30)), List.of(placed("a", 40), placed("b", 40)));
        List<Score> other =
                score(task, List.of(placed("a", 10), placed("b", 30)), List.of(placed("a", 20), placed("b", 40)));

        // Forgetting is 30 and 10 at an error of 10, and 10 and 10 at 30: the slope is −0.5 around a mean error of 20.
        List<Score> adjusted = Tasks.pool(task, List.of(one, other)).apply(one);
        assertThat(value(one, "forgetting", Map.of("contrast", "cued - uncued")))
                .isEqualTo(20);
        assertThat(value(adjusted, "adjusted forgetting", Map.of("condition", "cued")))
                .isEqualTo(25);
        assertThat(value(adjusted, "adjusted forgetting", Map.of("condition", "uncued")))
                .isEqualTo(15);
    }

    @Test
    void aRoutesTimeIsDividedByItsMeanOverParticipants() {
        Design.Task task = task(TaskKind.NAVIGATION);
        List<Score> one = score(task, List.of(), List.of(route("mill", 60), route("pier", 100), route("well", 5)));
        List<Score> other = score(task, List.of(), List.of(route("mill", 90), route("pier", 300)));

        List<Score> normalised = Tasks.pool(task, List.of(one, other)).apply(one);
        assertThat(value(normalised, "normalised route time", Map.of("item", "mill")))
                .isEqualTo(0.8);
        assertThat(value(normalised, "normalised route time", Map.of())).isEqualTo((0.8 + 0.5) / 2);
        assertThat(value(normalised, "normalised route time", Map.of("item", "well")))
                .isNull();
    }

    @Test
    void skillAndItsImprovementsUseTheFirstTheLastAndTheBestBlocks() {
        List<Score> scores = score(
                task(TaskKind.SERIAL_4, "skill_blocks=1"), blocks(450, 380, 400, 500), blocks(370, 300, 340, 490));

        // Before sleep the skill is 500 − 400 = 100, and at best 120. After it: first 120, last 150, best 190.
        assertThat(value(scores, "skill", Map.of())).isEqualTo(150);
        assertThat(value(scores, "best skill", Map.of())).isEqualTo(190);
        assertThat(value(scores, "improvement", Map.of())).isEqualTo(20);
        assertThat(value(scores, "early improvement", Map.of())).isEqualTo(20);
        assertThat(value(scores, "late improvement", Map.of())).isEqualTo(50);
        assertThat(value(scores, "best improvement", Map.of())).isCloseTo(100 * 70 / 120.0, within(1e-9));
        assertThat(value(scores, "skill", Map.of("hand", "right"))).isNull();
    }

    @Test
    void offlineChangeSetsTheFirstBlocksAfterSleepAgainstTheTest() {
        List<Score> scores =
                score(task(TaskKind.SERIAL_8, "test_blocks=2"), blocks(410, 390, 0), blocks(350, 370, 200, 0));

        assertThat(value(scores, "offline change", Map.of())).isEqualTo(10);
    }

    @Test
    void aPerfectRunHasAFiniteSensitivity() {
        List<Trial> perfect = IntStream.range(0, 120)
                .mapToObj(i -> new Trial(
                        i,
                        1,
                        "",
                        Map.of("target", i % 2 == 0 ? "present" : "absent"),
                        null,
                        Map.of("correct", 1.0, "rt", 700.0)))
                .toList();

        // 2 × z(60.5 / 61)
        assertThat(value(score(task(TaskKind.TARGET_DETECTION), List.of(), perfect), "d-prime", Map.of()))
                .isCloseTo(4.800073, within(1e-5));
    }

    @Test
    void whateverIsMissingSaysWhyAndNothingIsNotANumber() {
        List<Trial> wrong = List.of(new Trial(0, 1, "a", Map.of(), null, Map.of()));
        for (TaskKind kind : TaskKind.values()) {
            Design.Task task = kind == TaskKind.QUESTIONNAIRE ? task(kind, "forms=sleep diary") : task(kind);
            List<Score> own = score(task, List.of(), wrong);
            assertThat(Stream.concat(own.stream(), Tasks.pool(task, List.of(own)).apply(own).stream()))
                    .isNotEmpty()
                    .allMatch(score ->
                            score.value() == null ? !score.missing().isBlank() : Double.isFinite(score.value()));
        }
        assertThat(score(task(TaskKind.ITEM_LOCATION), List.of(), List.of(placed("a", 5))))
                .filteredOn(score -> score.measure().equals("forgetting"))
                .isNotEmpty()
                .allMatch(score -> score.missing().equals("the test before sleep is missing"));
    }

    @Test
    void onlyWordsAreMarkedLoosely() {
        assertThat(List.of(right("TEXT", "Café", " cafe."), right("NUMBER", "1.50", "1.5"), right("CHOICE", "+", "+")))
                .containsOnly(true);
        assertThat(List.of(right("TEXT", "1.5", "15"), right("NUMBER", "-2", "2"), right("CHOICE", "A+", "A-")))
                .containsOnly(false);
    }

    private static boolean right(String reply, String answer, String response) {
        return new Step(1, "", Map.of(), List.of(answer), Map.of("reply", reply))
                .answered(0, response, null, null)
                .right();
    }

    private static Design.Task task(TaskKind kind, String... settings) {
        return new Design.Task("Task", "", List.of(), kind, List.of(settings), List.of(BEFORE, AFTER), List.of());
    }

    private static List<Score> score(Design.Task task, List<Trial> before, List<Trial> after) {
        List<Item> items = List.of(
                new Item("a", "", "", List.of(), List.of(), 0, 0, "cued"),
                new Item("b", "", "", List.of(), List.of(), 0, 0, "uncued"));
        return Tasks.score(
                new Round(task, null, task.sittings()),
                items,
                Stream.of(
                                new Tasks.Finished(task, BEFORE, before, Map.of()),
                                new Tasks.Finished(task, AFTER, after, Map.of()))
                        .filter(finished -> !finished.trials().isEmpty())
                        .toList());
    }

    private static Double value(List<Score> scores, String measure, Map<String, String> levels) {
        return scores.stream()
                .filter(score -> score.phase() == AFTER_SLEEP
                        && score.measure().equals(measure)
                        && score.levels().equals(levels))
                .findFirst()
                .orElseThrow()
                .value();
    }

    private static Trial placed(String item, double errorPx) {
        return new Trial(0, 1, item, Map.of(), null, Map.of("error", errorPx));
    }

    private static Trial route(String item, double timeS) {
        return new Trial(0, 0, item, Map.of(), null, Map.of("time", timeS));
    }

    /** One left-hand press in each block. The last block is random. */
    private static List<Trial> blocks(double... rtMs) {
        return IntStream.range(0, rtMs.length)
                .mapToObj(i -> new Trial(
                        i,
                        i + 1,
                        "A",
                        Map.of("hand", "left", "part", i == rtMs.length - 1 ? "random" : "sequence"),
                        null,
                        Map.of("rt", rtMs[i], "correct", 1.0)))
                .toList();
    }
}
