package org.upstate.core.predictor;

import java.util.List;

/** Trees that vote. Asking them allocates nothing. */
public final class Forest {
    private final Tree[] trees;

    public Forest(List<Tree> trees) {
        this.trees = trees.toArray(Tree[]::new);
    }

    /** The trees' mean; NaN if any feature is not a number. */
    public double chance(double[] features) {
        for (double feature : features) {
            if (!Double.isFinite(feature)) {
                return Double.NaN;
            }
        }
        double sum = 0;
        for (Tree tree : trees) {
            sum += tree.chance(features);
        }
        return sum / trees.length;
    }
}
