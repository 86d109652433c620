package org.upstate.core.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.upstate.core.BadInputException;

/** With no effect, a test at 5 % rejects that often; and data that can answer nothing says so. */
class NullDataTest {
    private static final int STUDIES = 2000;
    private static final List<String> TWO = List.of("a", "b");
    private static final Anova.Factor ARM = new Anova.Factor("arm", TWO);
    private static final Anova.Factor CUE = new Anova.Factor("cue", List.of("up", "down", "none", "other"));

    private final Random random = new Random(1);

    @Test
    void everyTermOfAnUnbalancedAncovaRejectsAtItsNominalRate() {
        Map<String, Integer> rejected = new HashMap<>();
        for (int study = 0; study < STUDIES; study++) {
            for (Anova.Term term : Anova.of(List.of(ARM), List.of("age"), List.of(CUE), subjects(1))) {
                rejected.merge(term.name(), term.p() <= 0.05 ? 1 : 0, Integer::sum);
            }
        }
        assertThat(rejected).hasSize(5).allSatisfy((name, count) -> nominal(count));
    }

    @Test
    void greenhouseGeisserMendsTheRateThatUnequalVariancesInflate() {
        List<Anova.Term> terms = Stream.generate(() -> Anova.of(List.of(ARM), List.of("age"), List.of(CUE), subjects(6))
                        .get(2))
                .limit(STUDIES)
                .toList();
        assertThat(terms.stream().filter(term -> term.p() <= 0.05).count()).isGreaterThan(140);
        nominal(terms.stream().filter(term -> term.correctedP() <= 0.05).count());
    }

    @Test
    void clusterTestsRejectAtTheirNominalRate() {
        Lattice lattice = new Lattice(List.of(List.of(1), List.of(0)), 3, 20);
        int[] rejected = new int[3];
        for (int study = 0; study < STUDIES; study++) {
            List<float[]> maps =
                    Stream.generate(() -> smoothNoise(lattice.size())).limit(14).toList();
            ClusterTest.Settings both =
                    new ClusterTest.Settings(0.05, 200, Tail.TWO_SIDED, ClusterTest.Size.MASS, study);
            List<ClusterTest> tests = List.of(
                    ClusterTest.oneSample(maps, lattice, both),
                    ClusterTest.oneSample(
                            maps,
                            lattice,
                            new ClusterTest.Settings(0.05, 200, Tail.LESS, ClusterTest.Size.MASS, study)),
                    ClusterTest.twoGroups(maps.subList(0, 5), maps.subList(5, 14), lattice, both));
            for (int i = 0; i < rejected.length; i++) {
                rejected[i] += tests.get(i).clusters().stream().anyMatch(cluster -> cluster.p() <= 0.05) ? 1 : 0;
            }
        }
        Arrays.stream(rejected).forEach(NullDataTest::nominal);
    }

    @Test
    void tooFewAnEmptyCellAConstantOrAGapGetsASentence() {
        double[] same = {0.3, 0.1 + 0.2, 0.3, 0.3};
        double[] rising = {1.1, 2.1, 3.1, 5.1};
        List<Anova.Subject> oneArm = subjects(1).stream()
                .filter(subject -> subject.groups().contains("a"))
                .toList();
        List<Anova.Subject> flat = subjects(1).stream()
                .map(each -> new Anova.Subject(
                        each.groups(),
                        each.covariates(),
                        Collections.nCopies(4, each.values().get(0))))
                .toList();
        ClusterTest.Settings settings = new ClusterTest.Settings(0.05, 100, Tail.TWO_SIDED, ClusterTest.Size.MASS, 1);
        Map.<ThrowingCallable, String>ofEntries(
                        Map.entry(
                                () -> TTest.oneSample(new double[] {1}, Tail.LESS),
                                "Too few participants: this needs at least 2, and there is 1."),
                        Map.entry(
                                () -> TTest.oneSample(same, Tail.LESS),
                                "The outcome is the same for every participant"),
                        Map.entry(
                                () -> TTest.paired(rising, new double[] {1, 2, 3, 5}, Tail.LESS),
                                "The difference is the same"),
                        Map.entry(() -> TTest.welch(same, same, Tail.LESS), "the same for everyone within each group"),
                        Map.entry(
                                () -> TTest.student(rising, new double[] {1, Double.NaN}, Tail.LESS),
                                "A value is missing"),
                        Map.entry(
                                () -> RankTest.signedRank(same, new double[] {0.3, 0.3, 0.3, 0.3}, Tail.LESS),
                                "Every difference is zero"),
                        Map.entry(() -> Correlation.pearson(same, rising, Tail.LESS), "The predictor is the same"),
                        Map.entry(() -> DoseFit.quadratic(new double[] {0, 0, 5, 5}, rising), "3 different doses"),
                        Map.entry(() -> Samples.aboveMedian(new double[] {1, 2, 2}), "nothing to split"),
                        Map.entry(
                                () -> Anova.of(List.of(ARM), List.of("age"), List.of(CUE), oneArm),
                                "The cell b is empty"),
                        Map.entry(
                                () -> Anova.of(List.of(ARM), List.of("age"), List.of(CUE), flat),
                                "The effect of cue is the same"),
                        Map.entry(
                                () -> Anova.of(
                                        List.of(ARM),
                                        List.of("age"),
                                        List.of(CUE),
                                        subjects(1).subList(0, 3)),
                                "Too few participants"),
                        Map.entry(
                                () -> ClusterTest.oneSample(
                                        List.of(new float[2], new float[2]), Lattice.of(1, 2), settings),
                                "The map is the same"),
                        Map.entry(
                                () -> Power.paired(0.001, 0.05, Tail.TWO_SIDED).participantsFor(0.9), "over 100,000"))
                .forEach((test, sentence) -> assertThatThrownBy(test)
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(sentence));
    }

    @Test
    void aNearlyPerfectEffectStillGetsFiniteFigures() {
        double[] values = {1, 1 + 1e-7, 1 - 1e-7, 1};
        double[] steps = {1, 2, 3, 4};
        assertThat(List.of(
                                TTest.oneSample(values, Tail.TWO_SIDED),
                                Correlation.spearman(steps, steps, Tail.TWO_SIDED),
                                RankTest.signedRank(steps, Tail.GREATER),
                                Anova.Term.of("x", 1e12, 2, 6, 1),
                                Anova.Term.of("x", 0, 2, 6, 1))
                        .toString())
                .doesNotContain("NaN", "Infinity");
        assertThat(Samples.aboveMedian(new double[] {3, 1, 2})).containsExactly(true, false, false);
    }

    /** Within 3.3 standard errors of 100. */
    private static void nominal(long rejections) {
        assertThat(rejections).isBetween(68L, 132L);
    }

    private List<Anova.Subject> subjects(double lastSd) {
        return IntStream.range(0, 18)
                .mapToObj(i -> {
                    double own = 2 * random.nextGaussian();
                    return new Anova.Subject(
                            List.of(TWO.get(i % 3 / 2)),
                            List.of(random.nextGaussian()),
                            DoubleStream.of(1, 1, 1, lastSd)
                                    .mapToObj(sd -> own + sd * random.nextGaussian())
                                    .toList());
                })
                .toList();
    }

    private float[] smoothNoise(int points) {
        float[] map = new float[points];
        double value = 0;
        for (int point = 0; point < points; point++) {
            value = 0.7 * value + random.nextGaussian();
            map[point] = (float) value;
        }
        return map;
    }
}
