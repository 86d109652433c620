package org.upstate.core.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Against R, SciPy and MNE. {@code training/statistics_reference.py} made the values. */
class ReferenceTest {
    private static final JsonNode ALL =
            JsonMapper.shared().readTree(ReferenceTest.class.getResourceAsStream("reference.json"));
    private static final JsonNode SAMPLES = ALL.get("samples");

    private final double[] a = numbers(SAMPLES.get("a"));
    private final double[] b = numbers(SAMPLES.get("b"));
    private final double[] c = numbers(SAMPLES.get("c"));

    @ParameterizedTest
    @EnumSource(Tail.class)
    void testsOfOneAndTwoSamples(Tail tail) {
        JsonNode expected = SAMPLES.get(tail.name());
        double[] tied = numbers(SAMPLES.get("tied"));
        double[] other = numbers(SAMPLES.get("other"));
        double[] many = numbers(SAMPLES.get("many"));
        Map.of(
                        "paired",
                        TTest.paired(a, b, tail),
                        "student",
                        TTest.student(a, c, tail),
                        "welch",
                        TTest.welch(a, c, tail))
                .forEach((name, test) -> agree(expected.get(name), test.t(), test.p()));
        RankTest ranks = RankTest.mannWhitney(a, c, tail);
        agree(expected.get("mannWhitney"), ranks.statistic(), ranks.p());
        agree(
                expected.get("mannWhitneyTied"),
                RankTest.mannWhitney(tied, other, tail).p());
        agree(
                expected.get("mannWhitneyMany"),
                RankTest.mannWhitney(many, other, tail).p());
        agree(expected.get("signedRank"), RankTest.signedRank(a, b, tail).p());
        agree(expected.get("signedRankTied"), RankTest.signedRank(tied, tail).p());
        agree(expected.get("signedRankMany"), RankTest.signedRank(many, tail).p());
        Map.of(
                        "pearson",
                        Correlation.pearson(a, b, tail),
                        "spearman",
                        Correlation.spearman(Arrays.copyOf(a, 10), tied, tail))
                .forEach((name, test) -> agree(expected.get(name), test.r().value(), test.p()));
    }

    @Test
    void intervalsAndFalseDiscoveryRates() {
        TTest paired = TTest.paired(a, b, Tail.GREATER);
        Map.of(
                        "pairedInterval",
                        paired.difference(),
                        "dzInterval",
                        paired.effect(),
                        "dInterval",
                        TTest.student(a, c, Tail.LESS).effect(),
                        "pearsonInterval",
                        Correlation.pearson(a, b, Tail.LESS).r())
                .forEach((name, estimate) -> agree(SAMPLES.get(name), estimate.low(), estimate.high()));
        agree(SAMPLES.get("fdr"), Correction.FDR.adjust(numbers(SAMPLES.get("p"))));
        assertThat(Correction.BONFERRONI.adjust(0.01, 0.6)).containsExactly(0.02, 1);
    }

    @Test
    void anUnbalancedMixedAncovaWithGreenhouseGeisser() {
        JsonNode data = ALL.get("mixed");
        List<Anova.Subject> subjects = IntStream.range(0, data.get("y").size())
                .mapToObj(i -> new Anova.Subject(
                        List.of(
                                data.get("arm").get(i).asString(),
                                data.get("site").get(i).asString()),
                        List.of(data.get("age").get(i).asDouble()),
                        Arrays.stream(numbers(data.get("y").get(i))).boxed().toList()))
                .toList();
        List<String> two = List.of("0", "1");
        List<String> three = List.of("0", "1", "2");
        List<Anova.Term> terms = Anova.of(
                List.of(new Anova.Factor("arm", two), new Anova.Factor("site", three)),
                List.of("age"),
                List.of(new Anova.Factor("cue", three), new Anova.Factor("time", two)),
                subjects);
        assertThat(terms).hasSize(data.get("terms").size());
        for (Anova.Term term : terms) {
            agree(
                    data.get("terms").get(term.name().replace(" × ", ":")),
                    term.f(),
                    term.df1(),
                    term.df2(),
                    term.p(),
                    term.epsilon(),
                    term.correctedP());
            assertThat(term.effect().low()).isBetween(0.0, term.effect().value());
        }
    }

    @Test
    void doseFits() {
        double[] x = numbers(ALL.get("dose").get("x"));
        double[] y = numbers(ALL.get("dose").get("y"));
        for (DoseFit fit : List.of(DoseFit.linear(x, y), DoseFit.quadratic(x, y))) {
            agree(
                    ALL.get("dose").get("fits").get(String.valueOf(fit.df1())),
                    DoubleStream.concat(
                                    DoubleStream.of(fit.rSquared(), fit.f(), fit.p(), fit.highestTermP()),
                                    fit.coefficients().stream()
                                            .flatMapToDouble(
                                                    each -> DoubleStream.of(each.value(), each.low(), each.high())))
                            .toArray());
        }
        assertThat(DoseFit.quadratic(x, y).peakDose()).isCloseTo(400, within(50.0));
    }

    @Test
    void power() {
        JsonNode expected = ALL.get("power");
        agree(expected.get("paired"), Power.paired(0.5, 0.05, Tail.TWO_SIDED).with(20));
        agree(
                expected.get("pairedOneTailed"),
                Power.paired(0.5, 0.05, Tail.GREATER).with(20));
        agree(
                expected.get("twoGroups"),
                Power.twoGroups(-0.8, 0.01, Tail.TWO_SIDED).with(15));
        agree(
                expected.get("twoGroupsFor80"),
                Power.twoGroups(0.3, 0.05, Tail.TWO_SIDED).participantsFor(0.8));
        agree(
                expected.get("correlation"),
                Power.correlation(0.35, 0.05, Tail.TWO_SIDED).with(40));
    }

    @Test
    void clustersOverChannelsFrequenciesAndTimes() {
        List<float[]> maps = ALL.get("clusters")
                .get("maps")
                .valueStream()
                .map(map -> JsonMapper.shared().treeToValue(map, float[].class))
                .toList();
        Lattice lattice = new Lattice(List.of(List.of(1), List.of(0, 2), List.of(1)), 4, 10);
        ClusterTest.Settings mass = new ClusterTest.Settings(0.05, 10_000, Tail.TWO_SIDED, ClusterTest.Size.MASS, 1);
        sameClusters("oneSample", ClusterTest.oneSample(maps.subList(0, 9), lattice, mass), 1e-9);
        sameClusters(
                "extent",
                ClusterTest.oneSample(
                        maps.subList(0, 9),
                        lattice,
                        new ClusterTest.Settings(0.05, 512, Tail.TWO_SIDED, ClusterTest.Size.EXTENT, 1)),
                1e-9);
        // MNE samples these, and we try all 5,005.
        sameClusters(
                "twoGroups",
                ClusterTest.twoGroups(
                        maps.subList(0, 9),
                        maps.subList(9, 15),
                        lattice,
                        new ClusterTest.Settings(0.05, 10_000, Tail.GREATER, ClusterTest.Size.MASS, 1)),
                0.015);
    }

    private static void sameClusters(String name, ClusterTest test, double pWithin) {
        JsonNode expected = ALL.get("clusters").get(name);
        assertThat(test.exact()).isTrue();
        assertThat(test.clusters()).hasSize(expected.size());
        for (JsonNode theirs : expected) {
            List<Integer> points =
                    theirs.get("points").valueStream().map(JsonNode::asInt).toList();
            ClusterTest.Cluster ours = test.clusters().stream()
                    .filter(cluster -> cluster.points().equals(points))
                    .findFirst()
                    .orElseThrow();
            assertThat(ours.mass()).isCloseTo(theirs.get("mass").asDouble(), within(1e-3));
            assertThat(ours.p()).as(name).isCloseTo(theirs.get("p").asDouble(), within(pWithin));
        }
    }

    private static void agree(JsonNode expected, double... ours) {
        double[] theirs = numbers(expected);
        assertThat(ours).hasSameSizeAs(theirs);
        for (int i = 0; i < ours.length; i++) {
            assertThat(ours[i])
                    .as("%s, at %d", expected, i)
                    .isCloseTo(theirs[i], within(1e-6 * Math.abs(theirs[i]) + 1e-12));
        }
    }

    private static double[] numbers(JsonNode node) {
        return node.isArray()
                ? node.valueStream().mapToDouble(JsonNode::asDouble).toArray()
                : new double[] {node.asDouble()};
    }
}
