package org.upstate.core.inference;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.stats.Tail;

/** Finds the first mistake in a plan. One that came as JSON may have a null anywhere. */
final class PlanCheck {
    private static final int MOST_ENTRIES = 50;
    private static final int MOST_FACTORS = 4;
    private static final int MOST_PERMUTATIONS = 100_000;
    private static final int LONGEST_NAME = 300;

    private PlanCheck() {}

    static void check(AnalysisPlan plan) {
        require(plan.correction() != null, "The plan needs a correction, which may be none.");
        list("questions", plan.questions()).forEach(PlanCheck::check);
        list("EEG questions", plan.eeg()).forEach(PlanCheck::check);
        for (AnalysisPlan.Rule rule : list("rules", plan.rules())) {
            check("A rule", rule.variable());
            require(
                    rule.least() != null || rule.most() != null,
                    "The rule on " + rule.variable().label() + " needs a limit.");
            ordered("The rule on " + rule.variable().label(), rule.least(), rule.most());
        }
    }

    private static void check(AnalysisPlan.Question question) {
        String it = "\"" + name("A question's title", question.title()) + "\"";
        check(it, question.outcome());
        require(question.test() != null && question.tail() != null, it + " needs a test and a tail.");
        List<AnalysisPlan.Comparison> factors = list("factors", question.factors());
        factors.forEach(factor -> check(it, factor, question.outcome().where()));
        require(
                factors.stream().map(AnalysisPlan.Comparison::name).distinct().count() == factors.size(),
                it + " has a factor twice.");
        List<AnalysisPlan.Covariate> covariates = list("covariates", question.covariates());
        covariates.forEach(covariate -> check(it + ": a covariate", covariate.variable()));
        long splits =
                covariates.stream().filter(AnalysisPlan.Covariate::medianSplit).count();
        long compared = factors.size() + splits;
        boolean within = factors.stream().allMatch(AnalysisPlan.Comparison::within);
        require(compared <= MOST_FACTORS, it + " has more than " + MOST_FACTORS + " factors.");
        switch (question.test()) {
            case T, RANK ->
                require(
                        compared <= 1 && splits == covariates.size(),
                        it + ": this test takes one factor at most, and no covariate. Use an ANOVA.");
            case WELCH ->
                require(
                        compared == 1 && splits == covariates.size() && (splits == 1 || !within),
                        it + ": Welch's test takes one factor between participants, and no covariate.");
            case ANOVA -> require(compared + covariates.size() > 0, it + ": an ANOVA needs a factor or a covariate.");
            case PEARSON, SPEARMAN ->
                require(
                        covariates.size() == 1 && splits == 0 && factors.size() <= 1 && within,
                        it
                                + ": a correlation takes one covariate, and at most one factor within participants, whose difference is then used.");
            case LINEAR, QUADRATIC ->
                require(covariates.size() == 1 && splits == 0, it + ": a dose fit takes one covariate, the dose.");
        }
        require(
                question.tail() == Tail.TWO_SIDED
                        || !Set.of(AnalysisPlan.Test.ANOVA, AnalysisPlan.Test.LINEAR, AnalysisPlan.Test.QUADRATIC)
                                .contains(question.test()),
                it + ": this test is always two-sided.");
    }

    private static void check(AnalysisPlan.EegQuestion question) {
        String it = "\"" + name("An EEG question's title", question.title()) + "\"";
        name(it + ": the map", question.map());
        levels(it, question.where());
        require(question.factor() != null && question.size() != null, it + " needs a factor and a cluster size.");
        check(it, question.factor(), question.where());
        require(question.factor().levels().size() == 2, it + " needs the two levels to compare.");
        list("channels", question.channels());
        ordered(it + ": the times", question.fromS(), question.untilS());
        ordered(it + ": the frequencies", question.lowHz(), question.highHz());
        require(
                question.clusterAlpha() > 0 && question.clusterAlpha() < 0.5,
                it + " needs a cluster alpha between 0 and 0.5.");
        require(
                question.permutations() >= 100 && question.permutations() <= MOST_PERMUTATIONS,
                it + " needs 100 to 100,000 permutations.");
        if (question.behaviour() != null) {
            check(it + ": the behaviour", question.behaviour());
        }
    }

    private static void check(String it, AnalysisPlan.Comparison factor, Map<String, String> where) {
        name(it + ": a factor's name", factor.name());
        List<String> levels = list("levels", factor.levels());
        require(
                levels.size() != 1 && Set.copyOf(levels).size() == levels.size(),
                it + ": name two or more different levels of " + factor.name() + ", or none for all.");
        require(
                !where.containsKey(factor.name()),
                it + " cannot both compare " + factor.name() + " and keep to one level of it.");
    }

    private static void check(String it, AnalysisPlan.@Nullable Variable variable) {
        if (variable == null) {
            throw new BadInputException(it + " needs a measure.");
        }
        name(it + ": the source", variable.source());
        name(it + ": the measure", variable.measure());
        levels(it, variable.where());
    }

    private static void levels(String it, @Nullable Map<String, String> where) {
        if (where == null || where.size() > MOST_ENTRIES) {
            throw new BadInputException(it + " needs its \"where\", which may be empty.");
        }
        where.forEach((key, level) -> name(it + ": the level of " + name(it + ": a restriction", key), level));
    }

    private static void ordered(String what, @Nullable Double least, @Nullable Double most) {
        require(least == null || most == null || least <= most, what + ": the limits are the wrong way round.");
    }

    private static String name(String what, @Nullable String text) {
        if (text == null
                || text.isBlank()
                || text.length() > LONGEST_NAME
                || text.chars().anyMatch(Character::isISOControl)) {
            throw new BadInputException(what + " must be one line of text.");
        }
        return text;
    }

    private static <T> List<T> list(String what, @Nullable List<T> entries) {
        if (entries == null
                || entries.size() > MOST_ENTRIES
                || entries.stream()
                        .anyMatch(entry -> entry == null || entry.toString().contains("\0"))) {
            throw new BadInputException(
                    "The " + what + " must be a list of at most " + MOST_ENTRIES + ", which may be empty.");
        }
        return entries;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new BadInputException(otherwise);
        }
    }
}
