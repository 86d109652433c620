package org.upstate.core.inference;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.upstate.core.stats.ClusterTest;
import org.upstate.core.stats.Correction;
import org.upstate.core.stats.Tail;

/**
 * What a study will test, fixed before anyone looks. It is stored and sent as JSON, so a field is never renamed.
 *
 * @param correction over the questions' main p values, and within each set of pairwise comparisons
 * @param designRules whether a night must meet the design's inclusion rules
 * @param keepsWithdrawn whether what a participant gave before withdrawing counts
 */
public record AnalysisPlan(
        List<Question> questions,
        List<EegQuestion> eeg,
        List<Rule> rules,
        Correction correction,
        boolean designRules,
        boolean keepsWithdrawn) {
    public static final AnalysisPlan EMPTY =
            new AnalysisPlan(List.of(), List.of(), List.of(), Correction.NONE, true, false);

    /**
     * A measure. Where a participant has it several times, their mean counts.
     *
     * @param where the levels that it must have, such as {@code phase: after sleep}
     */
    public record Variable(String source, String measure, Map<String, String> where) {
        /** In words. */
        public String label() {
            return measure.replace('_', ' ')
                    + (where.isEmpty()
                            ? ""
                            : new TreeMap<>(where).values().stream().collect(Collectors.joining(", ", " (", ")")));
        }

        /** A score of one item or condition is never mixed with that of the whole: each restriction must be asked for. */
        boolean matches(Observation observation, Collection<String> factors) {
            return observation.source().equals(source)
                    && observation.measure().equals(measure)
                    && where.entrySet().stream()
                            .allMatch(wanted -> wanted.getValue().equals(observation.level(wanted.getKey())))
                    && observation.levels().keySet().stream()
                            .allMatch(key -> where.containsKey(key) || factors.contains(key));
        }
    }

    /**
     * Something that is compared.
     *
     * @param within whether each participant has all of its levels, or else just one
     * @param levels those to compare, in order; a difference is the first less the second. Empty for all that occur
     */
    public record Comparison(String name, boolean within, List<String> levels) {}

    /** A number to adjust for or to predict from; or, split at its median, a factor between participants. */
    public record Covariate(Variable variable, boolean medianSplit) {}

    /** The ways to answer a question. */
    public enum Test {
        /** Against zero, paired, or Student's, as the factor asks. */
        T,
        WELCH,
        /** Signed-rank, or Mann and Whitney's. */
        RANK,
        ANOVA,
        PEARSON,
        SPEARMAN,
        LINEAR,
        QUADRATIC;

        boolean predicts() {
            return this == PEARSON || this == SPEARMAN || fitsDose();
        }

        boolean fitsDose() {
            return this == LINEAR || this == QUADRATIC;
        }
    }

    /**
     * One outcome and its test.
     *
     * @param covariates a correlation or a dose fit has one, its predictor
     * @param term of an ANOVA, the one that answers the question, such as {@code arm × images}; null for the first factor
     */
    public record Question(
            String title,
            Variable outcome,
            List<Comparison> factors,
            List<Covariate> covariates,
            Test test,
            Tail tail,
            @Nullable String term) {}

    /**
     * A comparison of two levels over channels, frequencies and times.
     *
     * @param map the name of a night's grid, such as {@code cue_erp}
     * @param where the levels that a night's map must have, such as {@code condition: up}
     * @param channels empty for all that every participant has
     * @param behaviour a score to correlate each channel with, if any
     */
    public record EegQuestion(
            String title,
            String map,
            Comparison factor,
            Map<String, String> where,
            List<String> channels,
            @Nullable Double fromS,
            @Nullable Double untilS,
            @Nullable Double lowHz,
            @Nullable Double highHz,
            double clusterAlpha,
            int permutations,
            ClusterTest.Size size,
            @Nullable Variable behaviour) {}

    /** A participant counts only if their value lies within the limits, which are included. */
    public record Rule(
            Variable variable,
            @Nullable Double least,
            @Nullable Double most) {}

    /** Throws a {@code BadInputException} that names the first mistake. */
    public AnalysisPlan checked() {
        PlanCheck.check(this);
        return this;
    }
}
