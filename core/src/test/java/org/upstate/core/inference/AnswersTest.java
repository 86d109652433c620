package org.upstate.core.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.upstate.core.inference.AnalysisPlan.Comparison;
import org.upstate.core.inference.AnalysisPlan.Covariate;
import org.upstate.core.inference.AnalysisPlan.Question;
import org.upstate.core.inference.AnalysisPlan.Variable;
import org.upstate.core.link.Link;
import org.upstate.core.protocol.Presets;
import org.upstate.core.protocol.Prose;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Grid;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Svg;
import org.upstate.core.stats.ClusterTest;
import org.upstate.core.stats.Correction;
import org.upstate.core.stats.Tail;

class AnswersTest {
    private static final Variable GAIN = new Variable("Task", "gain", Map.of());
    private static final Comparison CUE = new Comparison("condition", true, List.of("up", "down"));

    private final List<Member> members = new ArrayList<>();
    private final List<Observation> data = new ArrayList<>();
    private List<AnalysisPlan.Rule> rules = List.of();

    /** Up less down is 1, 2, 3 and 6: a mean of 3, and an SD of √(14/3). */
    AnswersTest() {
        double[][] gains = {{5, 4}, {7, 5}, {6, 3}, {10, 4}};
        for (int i = 0; i < gains.length; i++) {
            String code = person("P" + i, i < 3 ? "North" : "South");
            gain(code, "up", gains[i][0], "Nap", null);
            gain(code, "down", gains[i][1], "Nap", null);
            data.add(new Observation(
                    code, "Task", "gain", Map.of("condition", "up", "item", "cat"), Map.of(), 99.0, "ms", null, null));
            data.add(new Observation(code, "Participant", "age", Map.of(), Map.of(), 20.0 + i, "", null, null));
        }
    }

    @Test
    void aPairedTestCanBeCheckedOnPaperAndIsSplitBySite() {
        Answer answer = ask(AnalysisPlan.Test.T, List.of(CUE));
        assertThat(answer.sentence())
                .startsWith("Up less down: 3 ms (95 % CI -0.437 to 6.44), t(3) = 2.78, p = 0.069, d_z = 1.39");
        assertThat(table(answer, "by-site"))
                .satisfiesExactly(
                        north -> assertThat(north.get(2)).contains("2 ms", "t(2) = 3.46"),
                        south -> assertThat(south)
                                .containsExactly(
                                        "South", "1", "Too few participants: this needs at least 2, and there is 1."));
        assertThat(table(answer, "participants").get(3)).containsExactly("P3", "South", "10", "4");
        assertThat(ask(AnalysisPlan.Test.ANOVA, List.of(CUE)).p()).isCloseTo(answer.p(), within(1e-9));
    }

    @Test
    void everyoneWhoDoesNotCountIsNamedWithTheReason() {
        gain(person("Half", "North"), "up", 1.0, "Nap", null);
        gain(person("Blank", "North"), "up", null, "Nap", null);
        gain(person("Awake", "North"), "up", 1.0, "Nap", "2 min of sleep");
        person("Nothing", "South");
        members.add(new Member("Gone", "South", null, "Moved"));
        gain("P0", "up", 50.0, "Second nap", "no cues");
        Answer answer = ask(AnalysisPlan.Test.T, List.of(CUE));
        assertThat(answer.participants()).isEqualTo(4);
        assertThat(answer.leftOut())
                .extracting(Answer.LeftOut::reason)
                .containsExactly(
                        "Has no gain under down",
                        "No gain under up for Nap: no trials",
                        "Nap does not meet the inclusion rules: 2 min of sleep",
                        "Has no gain",
                        "Withdrew: Moved");
        assertThat(answer.notes())
                .anyMatch(note -> note.startsWith("P0 counts with the rest of their values; Second nap does not meet"));

        rules = List.of(new AnalysisPlan.Rule(new Variable("Participant", "age", Map.of()), null, 22.0));
        assertThat(ask(AnalysisPlan.Test.T, List.of(CUE)).leftOut().get(0))
                .isEqualTo(new Answer.LeftOut("P3", "South", "Age is 23, over 22"));
    }

    @Test
    void covariatesPredictAndSplit() {
        Variable age = new Variable("Participant", "age", Map.of());
        assertThat(ask(AnalysisPlan.Test.SPEARMAN, List.of(CUE), new Covariate(age, false))
                        .sentence())
                .startsWith("With age: rho = 1 ");
        assertThat(ask(AnalysisPlan.Test.LINEAR, List.of(CUE), new Covariate(age, false))
                        .sentence())
                .startsWith("Against age: slope = 0.6 ");
        assertThat(table(ask(AnalysisPlan.Test.ANOVA, List.of(CUE), new Covariate(age, true)), "cells"))
                .extracting(row -> row.get(0) + " " + row.get(2))
                .containsExactly("high, up 8", "high, down 3.5", "low, up 6", "low, down 4.5");
    }

    @Test
    void whatCannotBeAnsweredSaysWhyAndNoTestEverShowsANaN() {
        assertThat(ask(AnalysisPlan.Test.T, List.of(new Comparison("condition", false, List.of())))
                        .sentence())
                .contains("so it is a factor within participants");
        assertThat(ask(AnalysisPlan.Test.ANOVA, List.of(CUE, new Comparison("night", false, List.of("Nap", "Night"))))
                        .sentence())
                .contains("The cell Night is empty");
        assertThat(ask(AnalysisPlan.Test.T, List.of()).sentence())
                .isEqualTo("No participant has the values that this needs.");
        Covariate age = new Covariate(new Variable("Participant", "age", Map.of()), false);
        for (boolean constant : List.of(false, true)) {
            data.replaceAll(each -> !constant
                    ? each
                    : new Observation(
                            each.participant(),
                            each.source(),
                            each.measure(),
                            each.levels(),
                            each.context(),
                            1.0,
                            each.unit(),
                            null,
                            null));
            for (int count = 0; count <= members.size(); count++) {
                for (AnalysisPlan.Test test : AnalysisPlan.Test.values()) {
                    AnalysisPlan plan = plan(new Question(
                            "Q",
                            GAIN,
                            List.of(CUE),
                            test.predicts() ? List.of(age) : List.of(),
                            test,
                            Tail.TWO_SIDED,
                            null));
                    Answer answer =
                            Answers.of(plan, members.subList(0, count), data).get(0);
                    assertThat(answer
                                    + answer.figures().stream()
                                            .map(Svg::inline)
                                            .toList()
                                            .toString())
                            .doesNotContain("NaN", "Infinity");
                    assertThat(answer.sentence()).endsWith(".");
                    assertThat(answer.p() == null || (!constant && count > 1))
                            .as(answer.sentence())
                            .isTrue();
                }
            }
        }
    }

    @Test
    void aPlantedEegEffectIsFoundWhereItIsAndNotWithoutIt() {
        for (double size : new double[] {3, 0}) {
            Random random = new Random(1);
            members.clear();
            List<NightMap> maps = new ArrayList<>();
            for (int i = 0; i < 10; i++) {
                String code = person("P" + i, "North");
                for (String condition : CUE.levels()) {
                    double[] uv = IntStream.range(0, 80)
                            .mapToDouble(at -> random.nextGaussian()
                                    + (condition.equals("up") && at < 40 && at % 20 >= 5 && at % 20 < 10 ? size : 0))
                            .toArray();
                    List<String> channels = i % 2 == 0
                            ? List.of("Fz", "Cz", "Pz", "Oz")
                            : List.of("EEG FZ-A1", "EEG Cz-A1", "Pz", "T7");
                    maps.add(new NightMap(
                            code,
                            Map.of(),
                            null,
                            new Grid(
                                    "cue_erp",
                                    condition,
                                    "µV",
                                    channels,
                                    Collections.nCopies(4, 50),
                                    List.of(),
                                    IntStream.range(0, 20)
                                            .mapToObj(at -> at / 10.0)
                                            .toList(),
                                    Numbers.list(uv),
                                    true)));
                }
            }
            person("None", "North");
            Answer answer = GroupEeg.answer(
                    AnalysisPlan.EMPTY,
                    new AnalysisPlan.EegQuestion(
                            "Q",
                            "cue_erp",
                            CUE,
                            Map.of(),
                            List.of(),
                            null,
                            null,
                            null,
                            null,
                            0.01,
                            2000,
                            ClusterTest.Size.MASS,
                            null),
                    members,
                    data,
                    maps);
            assertThat(answer.sentence())
                    .matches(
                            size > 0
                                    ? "Up is above down: the largest cluster, at Fz Cz, 0.5 to 0.9 s, has p = 0.002."
                                    : "No (cluster is significant|point passes).*");
            assertThat(answer.notes()).contains("Left out, since not every night has them: Oz, T7.");
            assertThat(answer.leftOut()).extracting(Answer.LeftOut::participant).containsExactly("None");
            assertThat(answer.figures())
                    .extracting(Figure::id)
                    .containsExactly("average", "scalp", "scalp-difference", "points", "sites");
        }
    }

    @Test
    void aPlanThatNoTestFitsIsRefusedAndEveryPresetCanBeToldInWords() {
        assertThatThrownBy(() -> plan(new Question(
                                "Q", GAIN, List.of(CUE), List.of(), AnalysisPlan.Test.WELCH, Tail.LESS, null))
                        .checked())
                .hasMessageContaining("one factor between participants");
        assertThatThrownBy(() -> Link.decode(
                                "{\"questions\":[{\"title\":\"Q\"}],\"eeg\":[],\"rules\":[],\"correction\":\"FDR\",\"designRules\":true,\"keepsWithdrawn\":false}",
                                AnalysisPlan.class)
                        .checked())
                .hasMessage("\"Q\" needs a measure.");
        assertThat(Presets.names())
                .allSatisfy(name -> assertThat(Prose.of(Protocol.parse(name, Presets.text(name))))
                        .endsWith(".")
                        .doesNotContain("NaN", "Infinity", "null"));
        assertThat(Prose.of(Protocol.parse("jones", Presets.text("jones-2018"))))
                .contains(
                        "after 4 min of such sleep",
                        "current began at 270° of a slow wave",
                        "5 cycles at the slow wave's frequency, with a peak of 1.5 mA");
    }

    private Answer ask(AnalysisPlan.Test test, List<Comparison> factors, Covariate... covariates) {
        return Answers.of(
                        plan(new Question("Q", GAIN, factors, List.of(covariates), test, Tail.TWO_SIDED, null))
                                .checked(),
                        members,
                        data)
                .get(0);
    }

    private AnalysisPlan plan(Question question) {
        return new AnalysisPlan(List.of(question), List.of(), rules, Correction.NONE, true, false);
    }

    private static List<List<String>> table(Answer answer, String id) {
        return answer.tables().stream()
                .filter(table -> table.id().equals(id))
                .findFirst()
                .orElseThrow()
                .rows();
    }

    private String person(String code, String site) {
        members.add(new Member(code, site, null, null));
        return code;
    }

    private void gain(String code, String condition, Double value, String night, String excluded) {
        data.add(new Observation(
                code,
                "Task",
                "gain",
                Map.of("condition", condition),
                Map.of("night", night),
                value,
                "ms",
                value == null ? "no trials" : null,
                excluded));
    }
}
