package org.upstate.core.stats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.FDistribution;
import org.ejml.simple.SimpleMatrix;
import org.upstate.core.BadInputException;

/**
 * Factorial analysis of variance and covariance, with any factors within and between participants. Sums of squares are
 * of type III, and covariates are centred.
 */
public final class Anova {
    private static final String BY = " × ";

    /** A factor, and its levels in order. */
    public record Factor(String name, List<String> levels) {}

    /**
     * One participant.
     *
     * @param groups their level of each factor between participants
     * @param values one for each cell of the factors within participants, the last factor changing fastest
     */
    public record Subject(List<String> groups, List<Double> covariates, List<Double> values) {}

    /**
     * One main effect or interaction.
     *
     * @param epsilon Greenhouse and Geisser's; 1 where sphericity is not at issue
     * @param correctedP with both degrees of freedom multiplied by it
     * @param effect partial eta squared; its interval is from the noncentral F, uncorrected
     */
    public record Term(
            String name, double f, int df1, int df2, double p, double epsilon, double correctedP, Estimate effect) {
        static Term of(String name, double f, int df1, int df2, double epsilon) {
            DoubleUnaryOperator limit = chance -> {
                double lambda = Noncentral.solve(each -> Noncentral.fAtMost(f, df1, df2, each), chance, f * df1, 0);
                return lambda / (lambda + df2);
            };
            return new Term(
                    name,
                    f,
                    df1,
                    df2,
                    FDistribution.of(df1, df2).survivalProbability(f),
                    epsilon,
                    FDistribution.of(epsilon * df1, epsilon * df2).survivalProbability(f),
                    new Estimate(
                            "partial eta squared",
                            f * df1 / (f * df1 + df2),
                            limit.applyAsDouble(Estimate.UPPER),
                            limit.applyAsDouble(1 - Estimate.UPPER)));
        }
    }

    /** Columns of the model that are tested together; the constant has no name. */
    private record Block(List<String> names, SimpleMatrix columns) {}

    private Anova() {}

    /** The terms between participants, and then each term within them with its interactions. */
    public static List<Term> of(
            List<Factor> between, List<String> covariates, List<Factor> within, List<Subject> subjects) {
        check(between, covariates, within, subjects);
        SimpleMatrix y = matrix(subjects.stream().map(Subject::values));
        List<Block> blocks = blocks(between, covariates, subjects);
        SimpleMatrix x = blocks.stream()
                .map(Block::columns)
                .reduce(SimpleMatrix::concatColumns)
                .orElseThrow();
        List<Term> terms = new ArrayList<>();
        for (List<Factor> varied : subsets(within)) {
            if (varied.isEmpty() && blocks.size() == 1) {
                continue;
            }
            SimpleMatrix contrasts = contrasts(within, varied);
            int size = contrasts.getNumCols();
            LeastSquares fit = new LeastSquares(
                    x,
                    y.mult(contrasts),
                    "A covariate is constant, or follows from the groups and the other covariates; leave it out.");
            double error = fit.error.trace();
            if (Samples.isRounding(Math.sqrt(error), y.normF())) {
                throw varied.isEmpty()
                        ? new BadInputException(
                                "The outcome does not vary within the groups, so there is no error to test against.")
                        : Samples.constant("effect of " + String.join(BY, names(varied)));
            }
            double epsilon = size == 1
                    ? 1
                    : error * error / (size * fit.error.mult(fit.error).trace());
            int column = 0;
            for (Block block : blocks) {
                int width = block.columns().getNumCols();
                String name = Stream.concat(block.names().stream(), names(varied).stream())
                        .collect(Collectors.joining(BY));
                if (!name.isEmpty()) {
                    terms.add(Term.of(
                            name,
                            Math.max(0, fit.explained(column, column + width)) / width / (error / fit.df),
                            width * size,
                            fit.df * size,
                            epsilon));
                }
                column += width;
            }
        }
        return terms;
    }

    private static void check(
            List<Factor> between, List<String> covariates, List<Factor> within, List<Subject> subjects) {
        if (between.isEmpty() && covariates.isEmpty() && within.isEmpty()) {
            throw new BadInputException("An analysis of variance needs a factor or a covariate.");
        }
        if (subjects.size() < 2) {
            throw Samples.tooFew(subjects.size(), 2);
        }
        for (Factor factor : Stream.concat(between.stream(), within.stream()).toList()) {
            if (factor.levels().size() < 2) {
                throw new BadInputException(
                        "The factor " + factor.name() + " has only one level, so there is nothing to compare.");
            }
        }
        int measures =
                within.stream().mapToInt(factor -> factor.levels().size()).reduce(1, Math::multiplyExact);
        List<List<String>> cells = List.of(List.of());
        for (Factor factor : between) {
            cells = cells.stream()
                    .flatMap(cell -> factor.levels().stream()
                            .map(level -> Stream.concat(cell.stream(), Stream.of(level))
                                    .toList()))
                    .toList();
        }
        for (Subject subject : subjects) {
            if (subject.values().size() != measures
                    || subject.covariates().size() != covariates.size()
                    || !cells.contains(subject.groups())) {
                throw new IllegalArgumentException(subject + " does not fit the factors");
            }
            Samples.require(
                    Stream.concat(subject.values().stream(), subject.covariates().stream())
                            .mapToDouble(value -> value)
                            .toArray(),
                    1);
        }
        for (List<String> cell : cells) {
            if (subjects.stream().noneMatch(subject -> subject.groups().equals(cell))) {
                throw new BadInputException(
                        "The cell " + String.join(BY, cell) + " is empty, so the factors cannot be told apart.");
            }
        }
        if (Samples.isConstant(subjects.stream()
                .flatMap(subject -> subject.values().stream())
                .mapToDouble(value -> value)
                .toArray())) {
            throw Samples.constant("outcome");
        }
    }

    private static List<Block> blocks(List<Factor> between, List<String> covariates, List<Subject> subjects) {
        List<Block> blocks = new ArrayList<>();
        for (List<Factor> varied : subsets(between)) {
            SimpleMatrix byCell = contrasts(between, varied);
            SimpleMatrix columns = new SimpleMatrix(subjects.size(), byCell.getNumCols());
            for (int row = 0; row < subjects.size(); row++) {
                int cell = 0;
                for (int factor = 0; factor < between.size(); factor++) {
                    List<String> levels = between.get(factor).levels();
                    cell = cell * levels.size()
                            + levels.indexOf(subjects.get(row).groups().get(factor));
                }
                columns.setRow(row, byCell.getRow(cell));
            }
            blocks.add(new Block(names(varied), columns));
        }
        for (int index = 0; index < covariates.size(); index++) {
            int covariate = index;
            double[] values = subjects.stream()
                    .mapToDouble(subject -> subject.covariates().get(covariate))
                    .toArray();
            if (Samples.isConstant(values)) {
                throw Samples.constant("covariate " + covariates.get(index));
            }
            blocks.add(new Block(List.of(covariates.get(index)), new SimpleMatrix(values).minus(Samples.mean(values))));
        }
        return blocks;
    }

    /** Orthonormal contrasts over all cells, which vary with these factors and average over the rest. */
    private static SimpleMatrix contrasts(List<Factor> all, List<Factor> varied) {
        SimpleMatrix product = SimpleMatrix.identity(1);
        for (Factor factor : all) {
            int levels = factor.levels().size();
            product = product.kron(
                    varied.contains(factor) ? helmert(levels) : SimpleMatrix.filled(levels, 1, 1 / Math.sqrt(levels)));
        }
        return product;
    }

    private static SimpleMatrix helmert(int levels) {
        SimpleMatrix contrasts = new SimpleMatrix(levels, levels - 1);
        for (int level = 1; level < levels; level++) {
            for (int row = 0; row <= level; row++) {
                contrasts.set(row, level - 1, (row < level ? -1 : level) / Math.sqrt(level * (level + 1.0)));
            }
        }
        return contrasts;
    }

    /** The empty one first, and then by size. */
    private static List<List<Factor>> subsets(List<Factor> factors) {
        return IntStream.range(0, 1 << factors.size())
                .mapToObj(bits -> IntStream.range(0, factors.size())
                        .filter(i -> (bits >> i & 1) == 1)
                        .mapToObj(factors::get)
                        .toList())
                .sorted(Comparator.comparingInt(List::size))
                .toList();
    }

    private static List<String> names(List<Factor> factors) {
        return factors.stream().map(Factor::name).toList();
    }

    private static SimpleMatrix matrix(Stream<List<Double>> rows) {
        return new SimpleMatrix(
                rows.map(row -> row.stream().mapToDouble(value -> value).toArray())
                        .toArray(double[][]::new));
    }
}
