package org.upstate.server.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.upstate.core.inference.AnalysisPlan;
import org.upstate.core.inference.AnalysisPlan.Comparison;
import org.upstate.core.inference.AnalysisPlan.Covariate;
import org.upstate.core.inference.AnalysisPlan.EegQuestion;
import org.upstate.core.inference.AnalysisPlan.Question;
import org.upstate.core.inference.AnalysisPlan.Test;
import org.upstate.core.inference.AnalysisPlan.Variable;
import org.upstate.core.inference.Observation;
import org.upstate.core.stats.ClusterTest;
import org.upstate.core.stats.Correction;
import org.upstate.core.stats.Tail;
import org.upstate.core.task.Score;

/** The analysis plan that each template brings. docs/investigator.md says where one departs from its paper. */
final class TemplatePlans {
    static final Map<String, AnalysisPlan> ALL = new TreeMap<>(Map.of(
            "shimizu-2018",
            shimizu(),
            "antony-2018",
            antony(),
            "nicolas-2024",
            nicolas(),
            "jones-2018",
            jones(),
            "sequence-tmr",
            sequence()));

    private static final String PHASE = "phase";
    private static final String AFTER_SLEEP = "after sleep";
    private static final String SRTT = "Serial reaction time";

    private TemplatePlans() {}

    private static AnalysisPlan shimizu() {
        Comparison arm = new Comparison(Observation.ARM, false, List.of("cued", "control"));
        Function<String, Variable> routes =
                visit -> new Variable("Navigation", "normalised route time", Map.of("visit", visit));
        List<Question> questions = new ArrayList<>();
        for (String visit : List.of("Nap 1", "Nap 2", "Final test")) {
            questions.add(test("Route time: " + visit, routes.apply(visit), Test.RANK, Tail.TWO_SIDED, arm));
        }
        questions.add(test("Total sleep time", night("tst"), Test.RANK, Tail.TWO_SIDED, arm));
        return plan(
                Correction.NONE,
                questions,
                List.of(
                        eeg("The wave after a cue", "cue_erp", arm, -1.0, 2.0, 0.05, 1000, ClusterTest.Size.MASS, null),
                        eeg("Power after a cue", "cue_morlet", arm, -1.0, 2.0, 0.05, 1000, ClusterTest.Size.MASS, null),
                        eeg(
                                "Slow spindle energy",
                                "slow_spindle_energy",
                                arm,
                                null,
                                null,
                                0.05,
                                1000,
                                ClusterTest.Size.MASS,
                                routes.apply("Nap 1")),
                        eeg(
                                "Fast spindle energy",
                                "fast_spindle_energy",
                                arm,
                                null,
                                null,
                                0.05,
                                1000,
                                ClusterTest.Size.MASS,
                                routes.apply("Nap 1"))));
    }

    private static AnalysisPlan antony() {
        Comparison timing = new Comparison(Score.CONDITION, true, List.of("early", "late"));
        return plan(
                Correction.NONE,
                List.of(
                        test(
                                "Forgetting of early and late items",
                                new Variable("Item-location memory", "adjusted forgetting", Map.of(PHASE, AFTER_SLEEP)),
                                Test.T,
                                Tail.TWO_SIDED,
                                timing),
                        test(
                                "Spindles after early and late cues",
                                night("spindles_0_2s"),
                                Test.T,
                                Tail.TWO_SIDED,
                                timing),
                        test(
                                "A spindle before the cue",
                                night("spindle_before_percent"),
                                Test.T,
                                Tail.TWO_SIDED,
                                timing)),
                List.of(new EegQuestion(
                        "Spindle density around the cue",
                        "cue_spindle_density",
                        timing,
                        Map.of(),
                        List.of(),
                        0.0,
                        null,
                        null,
                        null,
                        0.05,
                        400,
                        ClusterTest.Size.EXTENT,
                        null)));
    }

    private static AnalysisPlan nicolas() {
        Variable change = new Variable(SRTT, "offline change", Map.of(PHASE, AFTER_SLEEP));
        Variable index = new Variable(SRTT, "TMR index", Map.of(PHASE, AFTER_SLEEP, Score.CONTRAST, "up - uncued"));
        Comparison phase = new Comparison(Score.CONDITION, true, List.of("up", "down"));
        return plan(
                Correction.FDR,
                List.of(
                        test(
                                "Offline change by condition",
                                change,
                                Test.ANOVA,
                                Tail.TWO_SIDED,
                                new Comparison(Score.CONDITION, true, List.of("up", "down", "uncued"))),
                        test("Up-state against down-state cues", change, Test.T, Tail.GREATER, phase)),
                List.of(
                        eeg(
                                "The cued slow wave",
                                "trough_erp",
                                phase,
                                -2.0,
                                2.0,
                                0.01,
                                500,
                                ClusterTest.Size.MASS,
                                index),
                        eeg(
                                "Power around the cued slow wave",
                                "trough_hanning",
                                phase,
                                -2.0,
                                2.0,
                                0.01,
                                500,
                                ClusterTest.Size.MASS,
                                index)));
    }

    private static AnalysisPlan jones() {
        String task = "Target detection";
        Comparison arm = new Comparison(Observation.ARM, true, List.of("verum", "sham"));
        Comparison images = new Comparison("images", true, List.of("generalised", "repeated"));
        Variable change = new Variable(task, "correct rate change", Map.of());
        Variable contrast = new Variable(
                task, "correct rate change", Map.of(PHASE, AFTER_SLEEP, Score.CONTRAST, "generalised - repeated"));
        List<Comparison> all = List.of(arm, images, new Comparison(PHASE, true, List.of(AFTER_SLEEP, "follow-up")));
        List<Covariate> bursts = List.of(new Covariate(
                new Variable(Observation.NIGHT, StudyData.DOSE, Map.of(Observation.ARM, "verum")), false));
        List<Covariate> dose = List.of(new Covariate(night(StudyData.DOSE), false));
        return plan(
                Correction.BONFERRONI,
                List.of(
                        new Question(
                                "Overnight change, adjusted for the number of bursts",
                                change,
                                all,
                                bursts,
                                Test.ANOVA,
                                Tail.TWO_SIDED,
                                "arm × images"),
                        new Question(
                                "Overnight change in F1",
                                new Variable(task, "F1 change", Map.of()),
                                all,
                                bursts,
                                Test.ANOVA,
                                Tail.TWO_SIDED,
                                "arm × images"),
                        new Question(
                                "Generalisation against dose: a line",
                                contrast,
                                List.of(arm),
                                dose,
                                Test.LINEAR,
                                Tail.TWO_SIDED,
                                null),
                        new Question(
                                "Generalisation against dose: an inverted U",
                                contrast,
                                List.of(arm),
                                dose,
                                Test.QUADRATIC,
                                Tail.TWO_SIDED,
                                null)),
                List.of());
    }

    private static AnalysisPlan sequence() {
        Comparison cued = new Comparison(Score.CONDITION, true, List.of("cued", "uncued"));
        return plan(
                Correction.NONE,
                List.of(
                        test(
                                "Overnight improvement",
                                new Variable(SRTT, "improvement", Map.of(PHASE, AFTER_SLEEP)),
                                Test.RANK,
                                Tail.TWO_SIDED,
                                cued),
                        test(
                                "Overnight improvement by hand",
                                new Variable(SRTT, "improvement", Map.of(PHASE, AFTER_SLEEP)),
                                Test.ANOVA,
                                Tail.TWO_SIDED,
                                cued,
                                new Comparison("hand", true, List.of("left", "right"))),
                        test(
                                "Skill over the following weeks",
                                new Variable(SRTT, "skill", Map.of()),
                                Test.ANOVA,
                                Tail.TWO_SIDED,
                                cued,
                                new Comparison(
                                        "visit",
                                        true,
                                        List.of("After 24 hours", "After 10 days", "After 6 to 8 weeks")))),
                List.of(eeg(
                        "Power after a tone, after and before learning",
                        "cue_morlet",
                        new Comparison("night", true, List.of("Experimental night", "Adaptation night")),
                        0.0,
                        1.5,
                        0.05,
                        10_000,
                        ClusterTest.Size.MASS,
                        null)));
    }

    private static AnalysisPlan plan(Correction correction, List<Question> questions, List<EegQuestion> eeg) {
        return new AnalysisPlan(questions, eeg, List.of(), correction, true, false).checked();
    }

    private static Variable night(String measure) {
        return new Variable(Observation.NIGHT, measure, Map.of());
    }

    private static Question test(String title, Variable outcome, Test test, Tail tail, Comparison... factors) {
        return new Question(title, outcome, List.of(factors), List.of(), test, tail, null);
    }

    private static EegQuestion eeg(
            String title,
            String map,
            Comparison factor,
            @Nullable Double fromS,
            @Nullable Double untilS,
            double alpha,
            int permutations,
            ClusterTest.Size size,
            @Nullable Variable behaviour) {
        return new EegQuestion(
                title,
                map,
                factor,
                Map.of(),
                List.of(),
                fromS,
                untilS,
                null,
                null,
                alpha,
                permutations,
                size,
                behaviour);
    }
}
