package org.upstate.core.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Numbers;
import org.upstate.core.stats.Anova;
import org.upstate.core.stats.Correction;
import org.upstate.core.stats.Correlation;
import org.upstate.core.stats.DoseFit;
import org.upstate.core.stats.Estimate;
import org.upstate.core.stats.RankTest;
import org.upstate.core.stats.Samples;
import org.upstate.core.stats.TTest;
import org.upstate.core.stats.Tail;

/**
 * A question's test on some of its participants.
 *
 * @param details tables that the sentence does not hold
 * @param curve a dose fit's, to be drawn
 */
record Verdict(
        String sentence,
        Estimate effect,
        double p,
        List<DataTable> details,
        @Nullable DoseFit curve) {
    private static final String BY = " × ";

    /** Throws a {@link BadInputException} that says why these participants cannot answer. */
    static Verdict of(Cohort cohort, List<Cohort.Row> rows, Correction correction) {
        if (rows.isEmpty()) {
            throw new BadInputException("No participant has the values that this needs.");
        }
        return switch (cohort.question.test()) {
            case T, WELCH, RANK -> compare(cohort, rows);
            case ANOVA -> anova(cohort, rows, correction);
            case PEARSON, SPEARMAN -> correlate(cohort, rows);
            case LINEAR, QUADRATIC -> fit(cohort, rows);
        };
    }

    /** Each participant's one value; or the difference, under a factor within them. */
    static double[] single(Cohort cohort, List<Cohort.Row> rows) {
        cohort.within.forEach(Verdict::requireTwo);
        return rows.stream()
                .mapToDouble(row -> row.values().get(0)
                        - (cohort.within.isEmpty() ? 0 : row.values().get(1)))
                .toArray();
    }

    private static Verdict compare(Cohort cohort, List<Cohort.Row> rows) {
        AnalysisPlan.Question question = cohort.question;
        Optional<Anova.Factor> factor = Cohort.joined(cohort.between, cohort.within).stream()
                .findFirst()
                .map(Verdict::requireTwo);
        double[] first = factor.map(it -> marginal(cohort, rows, it, 0)).orElseGet(() -> single(cohort, rows));
        double[] second = factor.map(it -> marginal(cohort, rows, it, 1)).orElseGet(() -> new double[first.length]);
        boolean groups = !cohort.between.isEmpty();
        String what = factor.map(it -> Words.capital(it.levels().get(0)) + " less "
                        + it.levels().get(1))
                .orElse("Against zero");
        String tail = question.tail() == Tail.TWO_SIDED ? "" : ", one-tailed";
        if (question.test() == AnalysisPlan.Test.RANK) {
            RankTest test = groups
                    ? RankTest.mannWhitney(first, second, question.tail())
                    : RankTest.signedRank(first, second, question.tail());
            String zeros = test.zeros() == 0 ? "" : " Differences of zero, which have no rank: " + test.zeros() + ".";
            return new Verdict(
                    what + ": " + (groups ? "Mann–Whitney U = " : "signed-rank W = ")
                            + Numbers.text(test.statistic(), 1) + ", z = " + Numbers.text(test.z(), 2) + ", "
                            + (test.exact() ? "exact " : "") + Words.p(test.p()) + tail + ", "
                            + Words.estimate(test.effect()) + "." + zeros,
                    test.effect(),
                    test.p(),
                    groups ? cohensD(first, second) : List.of(),
                    null);
        }
        TTest test = factor.isEmpty()
                ? TTest.oneSample(first, question.tail())
                : !groups
                        ? TTest.paired(first, second, question.tail())
                        : question.test() == AnalysisPlan.Test.WELCH
                                ? TTest.welch(first, second, question.tail())
                                : TTest.student(first, second, question.tail());
        return new Verdict(
                what + ": " + (Numbers.brief(test.difference().value()) + " " + cohort.unit).strip() + " (95 % CI "
                        + Words.interval(test.difference()) + "), t(" + Numbers.text(test.df(), 1) + ") = "
                        + Numbers.text(test.t(), 2) + ", " + Words.p(test.p()) + tail + ", "
                        + Words.estimate(test.effect()) + ", BIC Bayes factor " + factor(test.bayesFactor()) + ".",
                test.effect(),
                test.p(),
                List.of(),
                null);
    }

    /** Papers give these beside a rank test. Groups that are each constant have neither. */
    private static List<DataTable> cohensD(double[] first, double[] second) {
        if (Samples.sd(first) + Samples.sd(second) == 0) {
            return List.of();
        }
        TTest test = TTest.student(first, second, Tail.TWO_SIDED);
        return List.of(Words.table(
                "means",
                "On the means",
                List.of("Cohen's d", "95 % CI", "BIC Bayes factor"),
                List.of(List.of(
                        Numbers.brief(test.effect().value()),
                        Words.interval(test.effect()),
                        factor(test.bayesFactor())))));
    }

    private static Verdict anova(Cohort cohort, List<Cohort.Row> rows, Correction correction) {
        List<Anova.Term> terms = Anova.of(
                cohort.between,
                cohort.covariates,
                cohort.within,
                rows.stream()
                        .map(row -> new Anova.Subject(
                                row.groups(),
                                IntStream.range(0, cohort.covariates.size())
                                        .mapToObj(row::covariate)
                                        .toList(),
                                row.values()))
                        .toList());
        String wanted = Optional.ofNullable(cohort.question.term())
                .filter(term -> !term.isBlank())
                .or(() -> cohort.question.factors().stream()
                        .map(AnalysisPlan.Comparison::name)
                        .findFirst())
                .orElse(terms.get(0).name());
        Anova.Term main = terms.stream()
                .filter(term -> parts(term.name()).equals(parts(wanted)))
                .findFirst()
                .orElseThrow(() -> new BadInputException("This ANOVA has no term " + wanted + "; it has: "
                        + terms.stream().map(Anova.Term::name).collect(Collectors.joining("; ")) + "."));
        List<DataTable> details = new ArrayList<>(List.of(Words.table(
                "terms",
                "Every term",
                List.of("Term", "F", "df", "p", "Epsilon", "Corrected p", "Partial eta squared", "95 % CI"),
                terms.stream()
                        .map(term -> List.of(
                                term.name(),
                                Numbers.text(term.f(), 2),
                                term.df1() + ", " + term.df2(),
                                Words.cellP(term.p()),
                                Numbers.text(term.epsilon(), 2),
                                Words.cellP(term.correctedP()),
                                Numbers.text(term.effect().value(), 3),
                                Words.interval(term.effect())))
                        .toList())));
        List<List<String>> pairs = Cohort.joined(cohort.between, cohort.within).stream()
                .flatMap(factor -> pairwise(cohort, rows, factor, correction).stream())
                .toList();
        if (!pairs.isEmpty()) {
            details.add(Words.table(
                    "pairs",
                    "Pairwise t tests, not adjusted for covariates",
                    List.of("Levels", "Difference", "95 % CI", "t", "df", "p", "Adjusted p", "Effect"),
                    pairs));
        }
        return new Verdict(
                Words.capital(main.name()) + ": F(" + Numbers.text(main.epsilon() * main.df1(), 2) + ", "
                        + Numbers.text(main.epsilon() * main.df2(), 2) + ") = " + Numbers.text(main.f(), 2) + ", "
                        + Words.p(main.correctedP())
                        + (main.epsilon() < 1 ? " with Greenhouse–Geisser's correction" : "") + ", "
                        + Words.estimate(main.effect()) + ".",
                main.effect(),
                main.correctedP(),
                details,
                null);
    }

    private static List<List<String>> pairwise(
            Cohort cohort, List<Cohort.Row> rows, Anova.Factor factor, Correction correction) {
        Map<String, TTest> tests = new LinkedHashMap<>();
        List<List<String>> lines = new ArrayList<>();
        for (int one = 0; one < factor.levels().size(); one++) {
            for (int other = one + 1; other < factor.levels().size(); other++) {
                double[] first = marginal(cohort, rows, factor, one);
                double[] second = marginal(cohort, rows, factor, other);
                String name =
                        factor.levels().get(one) + " less " + factor.levels().get(other);
                try {
                    tests.put(
                            name,
                            cohort.within.contains(factor)
                                    ? TTest.paired(first, second, Tail.TWO_SIDED)
                                    : TTest.student(first, second, Tail.TWO_SIDED));
                } catch (BadInputException untestable) {
                    lines.add(List.of(name, String.valueOf(untestable.getMessage()), "", "", "", "", "", ""));
                }
            }
        }
        PrimitiveIterator.OfDouble adjusted = Arrays.stream(correction.adjust(
                        tests.values().stream().mapToDouble(TTest::p).toArray()))
                .iterator();
        tests.forEach((name, test) -> lines.add(List.of(
                name,
                Numbers.brief(test.difference().value()),
                Words.interval(test.difference()),
                Numbers.text(test.t(), 2),
                Numbers.text(test.df(), 0),
                Words.cellP(test.p()),
                Words.cellP(adjusted.nextDouble()),
                Words.estimate(test.effect()))));
        return lines;
    }

    private static Verdict correlate(Cohort cohort, List<Cohort.Row> rows) {
        double[] x = rows.stream().mapToDouble(row -> row.covariate(0)).toArray();
        Tail tail = cohort.question.tail();
        Correlation test = cohort.question.test() == AnalysisPlan.Test.PEARSON
                ? Correlation.pearson(x, single(cohort, rows), tail)
                : Correlation.spearman(x, single(cohort, rows), tail);
        return new Verdict(
                "With " + cohort.covariates.get(0) + ": " + Words.estimate(test.r()) + ", " + Words.p(test.p())
                        + (tail == Tail.TWO_SIDED ? "." : ", one-tailed."),
                test.r(),
                test.p(),
                List.of(),
                null);
    }

    private static Verdict fit(Cohort cohort, List<Cohort.Row> rows) {
        double[] dose = rows.stream()
                .flatMap(row -> row.covariates().get(0).stream())
                .mapToDouble(value -> value)
                .toArray();
        double[] outcome = rows.stream()
                .flatMap(row -> row.values().stream())
                .mapToDouble(value -> value)
                .toArray();
        DoseFit fit = cohort.question.test() == AnalysisPlan.Test.LINEAR
                ? DoseFit.linear(dose, outcome)
                : DoseFit.quadratic(dose, outcome);
        Estimate highest = fit.coefficients().get(fit.df1());
        return new Verdict(
                "Against " + cohort.covariates.get(0) + ": " + Words.estimate(highest) + ", "
                        + Words.p(fit.highestTermP()) + ". The whole fit: R² = " + Numbers.text(fit.rSquared(), 3)
                        + ", F(" + fit.df1() + ", " + fit.df2() + ") = " + Numbers.text(fit.f(), 2) + ", "
                        + Words.p(fit.p()) + "."
                        + (fit.peakDose() == null ? "" : " It peaks at " + Numbers.brief(fit.peakDose()) + "."),
                highest,
                fit.highestTermP(),
                List.of(),
                fit);
    }

    /** At one level of a factor, each participant's mean over the rest. */
    private static double[] marginal(Cohort cohort, List<Cohort.Row> rows, Anova.Factor factor, int level) {
        String name = factor.levels().get(level);
        int group = cohort.between.indexOf(factor);
        int inCell = cohort.within.indexOf(factor);
        double[] values = rows.stream()
                .filter(row -> group < 0 || row.groups().get(group).equals(name))
                .mapToDouble(row -> IntStream.range(0, cohort.cells.size())
                        .filter(cell ->
                                inCell < 0 || cohort.cells.get(cell).get(inCell).equals(name))
                        .mapToDouble(row.values()::get)
                        .average()
                        .orElseThrow())
                .toArray();
        if (values.length == 0) {
            throw new BadInputException("The cell " + name + " is empty, so there is nothing to compare.");
        }
        return values;
    }

    private static Anova.Factor requireTwo(Anova.Factor factor) {
        if (factor.levels().size() != 2) {
            throw new BadInputException("This test compares two levels, and " + factor.name() + " has "
                    + (factor.levels().size() == 1 ? "only " : "") + String.join(", ", factor.levels()) + ".");
        }
        return factor;
    }

    private static Set<String> parts(String term) {
        return Arrays.stream(term.split(BY + "|\\s+x\\s+|\\s*[*:]\\s*"))
                .map(String::strip)
                .collect(Collectors.toSet());
    }

    private static String factor(double bayesFactor) {
        return bayesFactor > 1e6 ? "over a million" : Numbers.brief(bayesFactor);
    }
}
