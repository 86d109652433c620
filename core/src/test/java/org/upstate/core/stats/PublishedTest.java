package org.upstate.core.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.upstate.core.table.Table;
import org.upstate.core.testing.Needs;

/** The papers' own figures, from data that is built to have their summary statistics. */
class PublishedTest {
    @Test
    void shimizu() {
        // Five of the first group outrank all 17 of the second, one more outranks 16, and one 5: U is 106.
        double[] cued = DoubleStream.concat(
                        IntStream.range(0, 13).mapToDouble(i -> -i), DoubleStream.of(5.5, 16.5, 21, 22, 23, 24, 25))
                .toArray();
        RankTest ranks = RankTest.mannWhitney(
                cued, IntStream.rangeClosed(1, 17).asDoubleStream().toArray(), Tail.TWO_SIDED);
        assertThat(ranks.statistic()).isEqualTo(106);
        rounds(ranks.z(), "-1.950");
        rounds(ranks.normalP(), "0.051");

        TTest sleep = TTest.student(sample(20, 66.05, 19.88), sample(17, 78.62, 12.23), Tail.TWO_SIDED);
        rounds(sleep.effect().value(), "-0.747");
        rounds(sleep.bayesFactor(), "2.07");
    }

    @Test
    void nicolas() {
        TTest paired = TTest.oneSample(sample(28, 2.32 / Math.sqrt(28), 1), Tail.GREATER);
        rounds(paired.p(), "0.0141");
        rounds(paired.effect().value(), "0.438");
        assertThat(Correction.FDR.adjust(0.014, 0.59, 0.023))
                .containsExactly(new double[] {0.0345, 0.59, 0.0345}, within(1e-12));
        Anova.Term condition = Anova.Term.of("condition", 3.9, 2, 54, 1);
        rounds(condition.p(), "0.026");
        rounds(condition.effect().value(), "0.126");
        Power plan = Power.repeatedMeasures(0.42, 3, 0.5, 0.5, 0.05);
        rounds(plan.with(26), "0.946");
        rounds(plan.with(27), "0.953");
        assertThat(plan.participantsFor(0.95)).isEqualTo(27);
    }

    @Test
    void antonyJonesAndTheThesis() {
        TTest paired = TTest.oneSample(sample(20, 3.2 / Math.sqrt(20), 1), Tail.TWO_SIDED);
        rounds(paired.p(), "0.0047");
        rounds(paired.effect().value(), "0.716");

        List<Anova.Subject> subjects = Arrays.stream(sample(21, Math.sqrt(7.631 / 21), 1))
                .mapToObj(gain -> new Anova.Subject(List.of(), List.of(), List.of(gain, 0.0)))
                .toList();
        Anova.Term arm = Anova.of(
                        List.of(), List.of(), List.of(new Anova.Factor("arm", List.of("verum", "sham"))), subjects)
                .get(0);
        rounds(arm.f(), "7.631");
        rounds(arm.p(), "0.0120");

        RankTest signs = RankTest.signedRank(
                IntStream.rangeClosed(-12, -1).asDoubleStream().toArray(), Tail.TWO_SIDED);
        rounds(signs.z(), "-3.0594");
        rounds(signs.normalP(), "0.0022");
    }

    @Test
    void aRealCuedNapStudy() throws IOException {
        Map<List<String>, Double> means =
                Table.read(Needs.publicData("trials/tmr-study.csv"), "SessionNum", "Cued").rows().stream()
                        .filter(row -> row.text("TestType").equals("unique")
                                && !row.text("Accuracy").equals("NA"))
                        .collect(Collectors.groupingBy(
                                row -> List.of(row.text("SubNum"), row.text("Cued"), row.text("SessionNum")),
                                Collectors.averagingDouble(row -> Double.parseDouble(row.text("Accuracy")))));
        Function<String, double[]> change = cued -> means.keySet().stream()
                .map(key -> key.get(0))
                .distinct()
                .sorted()
                .mapToDouble(who -> means.get(List.of(who, cued, "2")) - means.get(List.of(who, cued, "1")))
                .toArray();
        TTest test = TTest.paired(change.apply("1"), change.apply("-1"), Tail.TWO_SIDED);
        rounds(Samples.mean(change.apply("1")), "-0.0441");
        rounds(Samples.mean(change.apply("-1")), "-0.1029");
        rounds(test.df(), "33");
        rounds(test.t(), "1.272");
        rounds(test.p(), "0.212");
    }

    private static double[] sample(int count, double mean, double sd) {
        double[] steps = IntStream.range(0, count).asDoubleStream().toArray();
        return Arrays.stream(steps)
                .map(step -> mean + sd * (step - Samples.mean(steps)) / Samples.sd(steps))
                .toArray();
    }

    private static void rounds(double value, String published) {
        assertThat(BigDecimal.valueOf(value).setScale(new BigDecimal(published).scale(), RoundingMode.HALF_UP))
                .hasToString(published);
    }
}
