package org.upstate.core.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.core.design.Design.Phase.AFTER_SLEEP;
import static org.upstate.core.design.Design.Phase.BEFORE_SLEEP;
import static org.upstate.core.design.Design.Phase.FOLLOW_UP;
import static org.upstate.core.design.Design.Phase.LEARNING;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Design;
import org.upstate.core.design.Design.TaskKind;
import org.upstate.core.link.Link;
import org.upstate.core.protocol.Library;
import org.upstate.core.protocol.Presets;
import org.upstate.core.protocol.Protocol;

class PlansTest {
    private static final Library NO_FILES = new Library() {
        @Override
        public boolean holds(String path) {
            return false;
        }

        @Override
        public List<String> list(String folder) {
            return List.of();
        }
    };

    @Test
    void theDefaultsAreThePapers() {
        assertThat(steps(task(TaskKind.SERIAL_8), "nicolas-2024", LEARNING)).hasSize(3 * 21 * 20);
        assertThat(steps(task(TaskKind.CUE_REPLAY), "shimizu-2018", LEARNING)).hasSize(18 * 5);
        List<Step> presses = steps(task(TaskKind.SERIAL_4), "sequence-tmr", BEFORE_SLEEP);
        assertThat(presses).hasSize((2 * 24 + 4) * 36);
        assertThat(IntStream.range(0, 48)
                        .mapToObj(block -> presses.get(36 * block).item())
                        .collect(Collectors.joining()))
                .doesNotContain("AAA", "BBB");
        List<Item> items = Tasks.items(task(TaskKind.ITEM_LOCATION), stock("antony-2018"), 1);
        assertThat(items.stream().map(Item::sounds).distinct()).hasSize(48);
        assertThat(items.stream()
                        .collect(Collectors.groupingBy(Item::category, Collectors.counting()))
                        .values())
                .containsExactly(24L, 24L);
    }

    @Test
    void theCuedSequenceIsTheOneThatTheNightPlays() {
        Stock stock = stock(
                "sequence-tmr",
                "conditions.cued.items=[b5, d5, c-sharp5, b5, c-sharp5, a5, d5, b5, c-sharp5, a5, d5, a5]");

        assertThat(Tasks.items(task(TaskKind.SERIAL_4, "first=B"), stock, 1).stream()
                        .map(item -> item.name() + item.condition() + item.sound()))
                .containsExactly("Bcueda5", "Auncuedc4");
        assertThatThrownBy(() -> Tasks.items(task(TaskKind.SERIAL_4, "sequences=1234, 4321"), stock, 1))
                .hasMessageContaining("no condition");
    }

    @Test
    void testsOfTargetDetectionReuseNoImage() {
        List<Step> tests = Stream.of(BEFORE_SLEEP, AFTER_SLEEP, FOLLOW_UP)
                .flatMap(phase -> steps(task(TaskKind.TARGET_DETECTION), "jones-2018", phase).stream())
                .toList();
        Set<Object> trained = steps(task(TaskKind.TARGET_DETECTION), "jones-2018", LEARNING).stream()
                .map(step -> step.screen().get("picture"))
                .collect(Collectors.toSet());

        assertThat(tests.stream().map(step -> step.screen().get("picture")).distinct())
                .hasSize(360);
        assertThat(tests)
                .allMatch(step -> trained.contains(step.screen().get("picture"))
                        == step.levels().get("images").equals("repeated"));
        assertThat(tests.stream()
                        .collect(Collectors.groupingBy(
                                step -> step.block() + step.levels().toString(), Collectors.counting()))
                        .values())
                .containsOnly(45L);
    }

    @Test
    void aMistakeInTheSettingsIsNamed() {
        Map.of(
                        "trials=many",
                        "whole number",
                        "pause=3",
                        "with its unit",
                        "pause=9-2s",
                        "shorter time first",
                        "trails=3",
                        "no setting trails",
                        "trials",
                        "name=value")
                .forEach((setting, words) -> assertThatThrownBy(
                                () -> steps(task(TaskKind.VIGILANCE, setting), "so-up", LEARNING))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(words));
        assertThatThrownBy(() -> Tasks.items(task(TaskKind.WORD_PAIRS), stock("so-up"), 1))
                .hasMessageContaining("need a sound each");
    }

    @Test
    void theSplitMatchesCategoryAndPerformanceAndFavoursNoCondition() {
        List<Item> items = Tasks.items(task(TaskKind.ITEM_LOCATION), stock("antony-2018"), 1);
        DoubleSummaryStatistics signed = new DoubleSummaryStatistics();
        DoubleSummaryStatistics apart = new DoubleSummaryStatistics();
        for (int seed = 0; seed < 500; seed++) {
            Random random = new Random(seed);
            List<Trial> test = items.stream()
                    .map(item -> new Trial(
                            0, 1, item.name(), Map.of(), null, Map.of("error", 100 * random.nextExponential())))
                    .toList();
            Map<String, String> split = MatchedSplit.of(items, test, List.of("early", "late"), random.nextLong());
            assertThat(items.stream()
                            .collect(Collectors.groupingBy(
                                    item -> item.category() + split.get(item.name()), Collectors.counting()))
                            .values())
                    .containsExactly(12L, 12L, 12L, 12L);
            double difference = test.stream()
                    .mapToDouble(trial -> (split.get(trial.item()).equals("early") ? 1 : -1)
                            * trial.values().get("error")
                            / 24)
                    .sum();
            signed.accept(difference);
            apart.accept(Math.abs(difference));
        }
        // A random split would be 23 px apart on average.
        assertThat(apart.getAverage()).isLessThan(2);
        assertThat(signed.getAverage()).isCloseTo(0, within(0.5));
    }

    @Test
    void aTaskThatWasStoredWithNoKindStillOpens() {
        Design.Task old =
                Link.decode("{\"name\": \"Maze\", \"description\": \"\", \"visits\": [\"Nap\"]}", Design.Task.class);

        assertThat(old).isEqualTo(new Design.Task("Maze", "", List.of("Nap")));
        assertThat(old.planned()).containsExactly(new Design.Sitting("Nap", Design.Phase.ONCE));
    }

    private static Design.Task task(TaskKind kind, String... settings) {
        List<Design.Sitting> sittings = Stream.of(LEARNING, BEFORE_SLEEP, AFTER_SLEEP, FOLLOW_UP)
                .map(phase -> new Design.Sitting("Nap", phase))
                .toList();
        return new Design.Task("Task", "", List.of(), kind, List.of(settings), sittings, List.of());
    }

    private static Stock stock(String preset, String... settings) {
        return Stock.of(Protocol.parse(preset, Presets.text(preset), NO_FILES, List.of(settings)), NO_FILES, Map.of());
    }

    private static List<Step> steps(Design.Task task, String preset, Design.Phase phase) {
        return Tasks.steps(
                task,
                new Round(task, null, task.sittings()),
                new Design.Sitting("Nap", phase),
                Tasks.items(task, stock(preset), 1),
                2);
    }
}
