package org.upstate.core.stats;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.statistics.distribution.FDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.upstate.core.BadInputException;

/** The chance that a planned test finds an effect of a given size, for any number of participants. */
public final class Power {
    private static final int MOST = 100_000;

    private final int least;
    private final IntToDoubleFunction ofCount;

    private Power(int least, double alpha, IntToDoubleFunction ofCount) {
        require(alpha > 0 && alpha < 1, "Alpha must lie between 0 and 1.");
        this.least = least;
        this.ofCount = ofCount;
    }

    /** A paired or one-sample t test, for an effect in the direction of the tail. */
    public static Power paired(double dz, double alpha, Tail tail) {
        requireEffect(dz);
        return new Power(2, alpha, count -> ofT(Math.abs(dz) * Math.sqrt(count), count - 1, alpha, tail));
    }

    /** Student's t test; participants are counted in each group. */
    public static Power twoGroups(double d, double alpha, Tail tail) {
        requireEffect(d);
        return new Power(2, alpha, count -> ofT(Math.abs(d) * Math.sqrt(count / 2.0), 2 * count - 2, alpha, tail));
    }

    /** One factor within participants, from Cohen's f, the correlation between levels, and the expected epsilon. */
    public static Power repeatedMeasures(double f, int levels, double correlation, double epsilon, double alpha) {
        requireEffect(f);
        require(levels >= 2 && levels <= 100, "A factor needs 2 to 100 levels.");
        require(
                correlation > -1.0 / (levels - 1) && correlation <= 0.999,
                "That correlation between levels cannot occur.");
        require(
                epsilon >= 1.0 / (levels - 1) - 0.005 && epsilon <= 1,
                "Epsilon must lie between 1 / (levels - 1) and 1.");
        double df1 = (levels - 1) * epsilon;
        return new Power(2, alpha, count -> {
            double df2 = (count - 1) * df1;
            return 1
                    - Noncentral.fAtMost(
                            FDistribution.of(df1, df2).inverseSurvivalProbability(alpha),
                            df1,
                            df2,
                            f * f * count * levels * epsilon / (1 - correlation));
        });
    }

    /** Pearson's correlation, through Fisher's z with its bias corrected. */
    public static Power correlation(double r, double alpha, Tail tail) {
        require(r != 0 && Math.abs(r) < 1, "A correlation must lie between -1 and 1, and not be 0.");
        return new Power(4, alpha, count -> {
            double t = critical(count - 2, alpha, tail);
            double needed = Estimate.fisherZ(t / Math.sqrt(t * t + count - 2));
            NormalDistribution z = NormalDistribution.of(
                    Estimate.fisherZ(Math.abs(r)) + Math.abs(r) / (2 * (count - 1)), 1 / Math.sqrt(count - 3));
            return z.survivalProbability(needed) + (tail == Tail.TWO_SIDED ? z.cumulativeProbability(-needed) : 0);
        });
    }

    public double with(int participants) {
        if (participants < least) {
            throw Samples.tooFew(participants, least);
        }
        return Math.max(0, Math.min(1, ofCount.applyAsDouble(participants)));
    }

    /** The fewest participants who give this power. */
    public int participantsFor(double power) {
        require(power > 0 && power < 1, "Power must lie between 0 and 1.");
        require(with(MOST) >= power, "That effect is too small: it would take over 100,000 participants.");
        int tooFew = least - 1;
        int enough = MOST;
        while (enough - tooFew > 1) {
            int middle = (tooFew + enough) / 2;
            if (with(middle) >= power) {
                enough = middle;
            } else {
                tooFew = middle;
            }
        }
        return enough;
    }

    private static double ofT(double delta, int df, double alpha, Tail tail) {
        double needed = critical(df, alpha, tail);
        return 1
                - Noncentral.tAtMost(needed, df, delta)
                + (tail == Tail.TWO_SIDED ? Noncentral.tAtMost(-needed, df, delta) : 0);
    }

    private static double critical(int df, double alpha, Tail tail) {
        return TDistribution.of(df).inverseSurvivalProbability(tail == Tail.TWO_SIDED ? alpha / 2 : alpha);
    }

    private static void requireEffect(double size) {
        require(size != 0 && Math.abs(size) <= 20, "An effect size must lie between -20 and 20, and not be 0.");
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new BadInputException(otherwise);
        }
    }
}
