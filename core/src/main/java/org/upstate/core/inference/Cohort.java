package org.upstate.core.inference;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.report.Numbers;
import org.upstate.core.stats.Anova;
import org.upstate.core.stats.Samples;

/** The participants who count for one question, each with a value in every cell, and all the others with their reasons. */
final class Cohort {
    private static final List<String> HALVES = List.of("high", "low");

    /**
     * One participant.
     *
     * @param groups their level of each factor between participants
     * @param values by cell
     * @param covariates each by cell, since a dose differs between a participant's nights
     */
    record Row(Member member, List<String> groups, List<Double> values, List<List<Double>> covariates) {
        double covariate(int index) {
            return covariates.get(index).stream()
                    .mapToDouble(value -> value)
                    .average()
                    .orElseThrow();
        }
    }

    final AnalysisPlan.Question question;
    final List<Anova.Factor> between = new ArrayList<>();
    final List<Anova.Factor> within = new ArrayList<>();
    /** Those that are not split. */
    final List<String> covariates = new ArrayList<>();
    /** The combinations of the levels within participants, the last factor changing fastest. */
    final List<List<String>> cells;

    final List<Row> rows = new ArrayList<>();
    final List<Answer.LeftOut> leftOut = new ArrayList<>();
    final Set<String> notes = new LinkedHashSet<>();
    final String unit;

    private final Roster roster;
    private final List<String> factorNames;
    private final Map<String, Integer> mostAveraged = new TreeMap<>();

    Cohort(Roster roster, AnalysisPlan.Question question) {
        this.roster = roster;
        this.question = question;
        factorNames =
                question.factors().stream().map(AnalysisPlan.Comparison::name).toList();
        List<Observation> all = roster.members.stream()
                .flatMap(member -> outcomes(member).stream())
                .toList();
        List<String> units = all.stream().map(Observation::unit).distinct().toList();
        if (units.size() > 1) {
            throw new BadInputException("The outcome comes in different units: " + String.join(" and ", units) + ".");
        }
        unit = units.isEmpty() ? "" : units.get(0);
        for (AnalysisPlan.Comparison factor : question.factors()) {
            List<String> levels = factor.levels().isEmpty()
                    ? all.stream()
                            .map(each -> String.valueOf(each.level(factor.name())))
                            .distinct()
                            .sorted()
                            .toList()
                    : factor.levels();
            (factor.within() ? within : between).add(new Anova.Factor(factor.name(), levels));
        }
        cells = crossed(within);
        for (Member member : roster.members) {
            try {
                roster.admit(member);
                rows.add(row(member));
            } catch (Roster.Lacking lacking) {
                leftOut.add(lacking.of(member));
            }
        }
        mostAveraged.forEach(
                (over, count) -> notes.add("Each value is the mean over " + over + ", of up to " + count + "."));
        splitAtMedians();
    }

    static List<List<String>> crossed(List<Anova.Factor> factors) {
        List<List<String>> all = List.of(List.of());
        for (Anova.Factor factor : factors) {
            all = all.stream()
                    .flatMap(cell -> factor.levels().stream().map(level -> joined(cell, List.of(level))))
                    .toList();
        }
        return all;
    }

    static <T> List<T> joined(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private List<Observation> outcomes(Member member) {
        return roster.find(member, question.outcome(), factorNames).stream()
                .filter(each -> factorNames.stream().allMatch(name -> each.level(name) != null))
                .toList();
    }

    private Row row(Member member) throws Roster.Lacking {
        List<Observation> own = outcomes(member);
        String label = question.outcome().label();
        if (own.isEmpty()) {
            throw new Roster.Lacking("has no " + label);
        }
        List<String> groups = new ArrayList<>();
        for (Anova.Factor factor : between) {
            groups.add(group(member, own, factor));
        }
        Consumer<String> remarks =
                remark -> notes.add(member.code() + " counts with the rest of their values; " + remark + ".");
        List<Double> values = new ArrayList<>();
        for (List<String> cell : cells) {
            List<Observation> found = in(cell, own);
            values.add(
                    roster.mean(found, label + (cell.isEmpty() ? "" : " under " + String.join(", ", cell)), remarks));
            noteAveraging(found);
        }
        List<List<Double>> numbers = new ArrayList<>();
        for (AnalysisPlan.Covariate covariate : question.covariates()) {
            List<Observation> found = roster.find(member, covariate.variable(), List.of());
            boolean byCell = question.test().fitsDose();
            List<Double> each = new ArrayList<>();
            for (List<String> cell : cells) {
                each.add(roster.mean(
                        byCell ? in(cell, found) : found, covariate.variable().label(), remarks));
            }
            numbers.add(each);
        }
        return new Row(member, groups, values, numbers);
    }

    private static String group(Member member, List<Observation> own, Anova.Factor factor) throws Roster.Lacking {
        List<String> levels = own.stream()
                .map(each -> String.valueOf(each.level(factor.name())))
                .distinct()
                .toList();
        if (levels.size() > 1) {
            throw new BadInputException(member.code() + " has several levels of " + factor.name()
                    + ", so it is a factor within participants.");
        }
        if (!factor.levels().contains(levels.get(0))) {
            throw new Roster.Lacking(
                    "their " + factor.name() + " is " + levels.get(0) + ", which the plan does not compare");
        }
        return levels.get(0);
    }

    /** Those that have this cell's levels, or no level of a factor at all. */
    private List<Observation> in(List<String> cell, List<Observation> found) {
        return found.stream()
                .filter(each -> IntStream.range(0, cell.size())
                        .allMatch(i -> cell.get(i)
                                .equals(Objects.requireNonNullElse(
                                        each.level(within.get(i).name()), cell.get(i)))))
                .toList();
    }

    private void noteAveraging(List<Observation> found) {
        if (found.size() > 1) {
            String over = Stream.of(Observation.ARM, "visit", "phase")
                    .filter(key -> found.stream()
                                    .map(each -> each.level(key))
                                    .distinct()
                                    .count()
                            > 1)
                    .map(key -> key + "s")
                    .collect(Collectors.joining(" and "));
            mostAveraged.merge(over.isEmpty() ? "repeats" : over, found.size(), Math::max);
        }
    }

    /** Turns each such covariate into a factor, from the last, so that the others keep their places. */
    private void splitAtMedians() {
        for (int index = question.covariates().size() - 1; index >= 0; index--) {
            AnalysisPlan.Covariate covariate = question.covariates().get(index);
            if (!covariate.medianSplit()) {
                covariates.add(0, covariate.variable().label());
                continue;
            }
            int at = index;
            double[] values =
                    rows.stream().mapToDouble(row -> row.covariate(at)).toArray();
            boolean[] high = values.length < 2 ? new boolean[values.length] : Samples.aboveMedian(values);
            between.add(new Anova.Factor(covariate.variable().label(), HALVES));
            for (int i = 0; i < rows.size(); i++) {
                rows.get(i).groups().add(HALVES.get(high[i] ? 0 : 1));
                rows.get(i).covariates().remove(index);
            }
            if (values.length > 1) {
                notes.add(Words.capital(covariate.variable().label()) + " is split at its median, "
                        + Numbers.brief(Samples.median(values)) + "; values at the median count as low.");
            }
        }
    }
}
