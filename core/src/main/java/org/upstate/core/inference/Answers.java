package org.upstate.core.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Numbers;
import org.upstate.core.stats.Anova;
import org.upstate.core.stats.Correction;
import org.upstate.core.stats.DoseFit;
import org.upstate.core.stats.Estimate;
import org.upstate.core.stats.Samples;
import org.upstate.core.stats.Tail;

/** Answers a plan's questions about single numbers. */
public final class Answers {
    private static final int CURVE_STEPS = 40;
    private static final int BINS = 8;

    private final Cohort cohort;
    private final Correction correction;
    private final Figure.Axis outcome;

    private Answers(Cohort cohort, Correction correction) {
        this.cohort = cohort;
        this.correction = correction;
        outcome =
                Figure.Axis.of(Words.capital(cohort.question.outcome().measure().replace('_', ' ')), cohort.unit);
    }

    /** One for each question, in the plan's order. */
    public static List<Answer> of(AnalysisPlan plan, List<Member> members, List<Observation> observations) {
        Roster roster = new Roster(plan, members, observations);
        List<Answer> answers = plan.questions().stream()
                .map(question -> answer(roster, question, Answers::tested))
                .toList();
        if (plan.correction() == Correction.NONE || answers.size() < 2) {
            return answers;
        }
        // A question with no answer stays in the family, which the plan fixed.
        double[] adjusted = plan.correction()
                .adjust(answers.stream()
                        .mapToDouble(answer -> Objects.requireNonNullElse(answer.p(), 1.0))
                        .toArray());
        return IntStream.range(0, answers.size())
                .mapToObj(i -> answers.get(i).p() == null
                        ? answers.get(i)
                        : answers.get(i).adjusted(adjusted[i]))
                .toList();
    }

    /** For someone who is blinded: each outcome over everyone, with no factor, no test and no participant's own value. */
    public static List<Answer> pooled(AnalysisPlan plan, List<Member> members, List<Observation> observations) {
        Roster roster = new Roster(
                new AnalysisPlan(
                        List.of(), List.of(), List.of(), Correction.NONE, plan.designRules(), plan.keepsWithdrawn()),
                members,
                observations);
        return plan.questions().stream()
                .map(question -> {
                    Map<String, String> where = new TreeMap<>(question.outcome().where());
                    where.remove(Observation.ARM);
                    AnalysisPlan.Variable whole = new AnalysisPlan.Variable(
                            question.outcome().source(), question.outcome().measure(), where);
                    return answer(
                            roster,
                            new AnalysisPlan.Question(
                                    question.title(),
                                    whole,
                                    List.of(),
                                    List.of(),
                                    AnalysisPlan.Test.T,
                                    Tail.TWO_SIDED,
                                    null),
                            Answers::described);
                })
                .toList();
    }

    private static Answer answer(Roster roster, AnalysisPlan.Question question, Function<Answers, Answer> how) {
        try {
            return how.apply(new Answers(new Cohort(roster, question), roster.plan.correction()));
        } catch (BadInputException unfit) {
            return Answer.none(question.title(), String.valueOf(unfit.getMessage()), 0, List.of());
        }
    }

    private Answer tested() {
        List<String> notes = new ArrayList<>(cohort.notes);
        List<Figure> figures = new ArrayList<>();
        List<DataTable> tables = new ArrayList<>();
        Verdict verdict = null;
        String sentence;
        try {
            verdict = Verdict.of(cohort, cohort.rows, correction);
            sentence = verdict.sentence();
        } catch (BadInputException unanswerable) {
            sentence = String.valueOf(unanswerable.getMessage());
        }
        if (!cohort.rows.isEmpty()) {
            figures.add(verdict != null && cohort.question.test().predicts() ? scatter(verdict) : points());
            tables.add(cells());
        }
        if (verdict != null) {
            tables.addAll(verdict.details());
            bySite(verdict, figures, tables);
            if (verdict.curve() != null && cohort.cells.size() > 1) {
                notes.add("Each participant gives " + cohort.cells.size()
                        + " points, which the fit treats as independent.");
            }
        }
        if (!cohort.rows.isEmpty()) {
            tables.add(participants());
        }
        return new Answer(
                cohort.question.title(),
                sentence,
                cohort.rows.size(),
                verdict == null ? null : verdict.effect(),
                verdict == null ? null : verdict.p(),
                null,
                cohort.leftOut,
                notes,
                figures,
                tables);
    }

    private Answer described() {
        String title = cohort.question.title();
        double[] values = Verdict.single(cohort, cohort.rows);
        if (values.length < 2) {
            return Answer.none(
                    title,
                    values.length == 0
                            ? "There is nothing to pool: nobody has this outcome yet, or it could betray the arm."
                            : "Only one participant has this outcome so far.",
                    values.length,
                    values.length == 0 ? List.of() : cohort.leftOut);
        }
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        double width = range.getMax() > range.getMin() ? (range.getMax() - range.getMin()) / BINS : 1;
        double[] counts = new double[BINS];
        Arrays.stream(values).forEach(value -> counts[Math.min(BINS - 1, (int) ((value - range.getMin()) / width))]++);
        Figure histogram = Words.figure(
                "pooled",
                "All participants together",
                "Arms and conditions are pooled.",
                Figure.Kind.BARS,
                Figure.Axis.of(
                        outcome.label(),
                        outcome.unit(),
                        IntStream.range(0, BINS)
                                .mapToDouble(bin -> range.getMin() + (bin + 0.5) * width)
                                .toArray()),
                Figure.Axis.of("Participants", ""),
                List.of(Figure.Series.of("", counts)));
        return new Answer(
                title,
                "Pooled: mean " + (Numbers.brief(range.getAverage()) + " " + cohort.unit).strip() + ", SD "
                        + Numbers.brief(Samples.sd(values)) + ".",
                values.length,
                null,
                null,
                null,
                cohort.leftOut,
                List.copyOf(cohort.notes),
                List.of(histogram),
                List.of());
    }

    private List<List<String>> allCells() {
        return Cohort.crossed(Cohort.joined(cohort.between, cohort.within));
    }

    /** NaN in the cells of other groups. */
    private double[] spread(Cohort.Row row) {
        return allCells().stream()
                .mapToDouble(cell -> cell.subList(0, cohort.between.size()).equals(row.groups())
                        ? row.values().get(cohort.cells.indexOf(cell.subList(cohort.between.size(), cell.size())))
                        : Double.NaN)
                .toArray();
    }

    private static String name(List<String> cell) {
        return cell.isEmpty() ? "All" : String.join(", ", cell);
    }

    private Figure points() {
        String factors = Cohort.joined(cohort.between, cohort.within).stream()
                .map(Anova.Factor::name)
                .collect(Collectors.joining(", "));
        return Words.figure(
                "points",
                "Each participant",
                "The square is the mean, with its 95 % confidence interval.",
                Figure.Kind.PARTICIPANTS,
                Figure.Axis.named(
                        Words.capital(factors),
                        allCells().stream().map(Answers::name).toList()),
                outcome,
                cohort.rows.stream()
                        .map(row -> Figure.Series.of(row.member().code(), spread(row)))
                        .toList());
    }

    private Figure scatter(Verdict verdict) {
        DoseFit curve = verdict.curve();
        List<double[]> points = new ArrayList<>();
        for (Cohort.Row row : cohort.rows) {
            if (curve == null) {
                points.add(new double[] {row.covariate(0), Verdict.single(cohort, List.of(row))[0]});
            } else {
                IntStream.range(0, cohort.cells.size())
                        .forEach(cell -> points.add(new double[] {
                            row.covariates().get(0).get(cell), row.values().get(cell)
                        }));
            }
        }
        DoubleSummaryStatistics range =
                points.stream().mapToDouble(point -> point[0]).summaryStatistics();
        for (int step = 1; curve != null && step < CURVE_STEPS; step++) {
            points.add(
                    new double[] {range.getMin() + (range.getMax() - range.getMin()) * step / CURVE_STEPS, Double.NaN});
        }
        points.sort(Comparator.comparingDouble(point -> point[0]));
        double[] x = points.stream().mapToDouble(point -> point[0]).toArray();
        List<Figure.Series> series = new ArrayList<>(List.of(Figure.Series.of(
                "participants", points.stream().mapToDouble(point -> point[1]).toArray())));
        if (curve != null) {
            series.add(Figure.Series.of("fit", Arrays.stream(x).map(curve::at).toArray()));
        }
        String caption = curve == null && !cohort.within.isEmpty()
                ? Words.capital(String.join(" less ", cohort.within.get(0).levels())) + "."
                : "";
        return Words.figure(
                "points",
                "Each participant",
                caption,
                Figure.Kind.POINTS,
                Figure.Axis.of(Words.capital(cohort.covariates.get(0)), "", x),
                outcome,
                series);
    }

    private DataTable cells() {
        List<double[]> all = cohort.rows.stream().map(this::spread).toList();
        List<List<String>> cells = allCells();
        List<List<String>> lines = new ArrayList<>();
        for (int index = 0; index < cells.size(); index++) {
            int cell = index;
            double[] values = all.stream()
                    .mapToDouble(row -> row[cell])
                    .filter(Double::isFinite)
                    .toArray();
            boolean some = values.length > 0;
            boolean several = values.length > 1;
            lines.add(List.of(
                    name(cells.get(cell)),
                    String.valueOf(values.length),
                    Numbers.brief(some ? Samples.mean(values) : null),
                    Numbers.brief(several ? Samples.sd(values) : null),
                    several ? Words.interval(Samples.meanEstimate(values)) : Numbers.MISSING,
                    Numbers.brief(some ? Samples.median(values) : null)));
        }
        return Words.table("cells", outcome.heading(), List.of("Cell", "n", "Mean", "SD", "95 % CI", "Median"), lines);
    }

    private void bySite(Verdict whole, List<Figure> figures, List<DataTable> tables) {
        Map<String, List<Cohort.Row>> sites = cohort.rows.stream()
                .collect(Collectors.groupingBy(row -> row.member().site(), TreeMap::new, Collectors.toList()));
        List<String> names = new ArrayList<>(List.of("All (n = " + cohort.rows.size() + ")"));
        List<Optional<Estimate>> effects = new ArrayList<>(List.of(Optional.of(whole.effect())));
        List<List<String>> lines = new ArrayList<>();
        sites.forEach((site, rows) -> {
            String sentence;
            try {
                Verdict verdict = Verdict.of(cohort, rows, correction);
                sentence = verdict.sentence();
                effects.add(Optional.of(verdict.effect()));
            } catch (BadInputException unanswerable) {
                sentence = String.valueOf(unanswerable.getMessage());
                effects.add(Optional.empty());
            }
            names.add(site + " (n = " + rows.size() + ")");
            lines.add(List.of(site, String.valueOf(rows.size()), sentence));
        });
        BiFunction<String, ToDoubleFunction<Estimate>, Figure.Series> series = (name, part) -> Figure.Series.of(
                name,
                effects.stream()
                        .mapToDouble(effect -> effect.map(part::applyAsDouble).orElse(Double.NaN))
                        .toArray());
        figures.add(Words.figure(
                "sites",
                "The effect, by site",
                "With 95 % confidence intervals. A site that cannot answer alone has none.",
                Figure.Kind.INTERVALS,
                Figure.Axis.named("Site", names),
                Figure.Axis.of(whole.effect().name(), ""),
                List.of(
                        series.apply("estimate", Estimate::value),
                        series.apply("lower limit", Estimate::low),
                        series.apply("upper limit", Estimate::high))));
        tables.add(Words.table("by-site", "By site", List.of("Site", "n", "Result"), lines));
    }

    private DataTable participants() {
        List<String> columns = new ArrayList<>(List.of("Participant", "Site"));
        cohort.between.forEach(factor -> columns.add(factor.name()));
        cohort.cells.forEach(cell -> columns.add(cell.isEmpty() ? outcome.heading() : name(cell)));
        columns.addAll(cohort.covariates);
        return Words.table(
                "participants",
                "Each participant's values",
                columns,
                cohort.rows.stream()
                        .map(row -> Stream.of(
                                        Stream.of(
                                                row.member().code(),
                                                row.member().site()),
                                        row.groups().stream(),
                                        row.values().stream().map(value -> Numbers.text(value, 6)),
                                        IntStream.range(0, cohort.covariates.size())
                                                .mapToObj(index -> Numbers.text(row.covariate(index), 6)))
                                .flatMap(cells -> cells)
                                .toList())
                        .toList());
    }
}
