package org.upstate.core.predictor;

import java.util.Arrays;
import org.upstate.core.BadInputException;

/**
 * A decision tree, node by node. A split leads only to later nodes, so every walk ends. Nobody may change the arrays.
 *
 * @param feature the one that each node splits on, or {@link #LEAF}
 * @param value a split's edge, up to which the walk takes the next node; or a leaf's chance
 * @param above the node that the walk takes beyond the edge
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and walked inside the loop.
public record Tree(int[] feature, double[] value, int[] above) {
    public static final int LEAF = -1;

    /** Of success. It allocates nothing. */
    double chance(double[] features) {
        int node = 0;
        while (feature[node] != LEAF) {
            node = features[feature[node]] <= value[node] ? node + 1 : above[node];
        }
        return value[node];
    }

    /** For one that came from a file. */
    void requireSound(String name, int features, int mostNodes) {
        int nodes = feature.length;
        if (nodes < 1 || nodes > mostNodes) {
            throw new BadInputException(name + " has " + nodes + " nodes; allowed: 1 to " + mostNodes);
        }
        if (value.length != nodes || above.length != nodes) {
            throw new BadInputException(name + " has lists of unequal length");
        }
        for (int node = 0; node < nodes; node++) {
            String fault = fault(node, features);
            if (!fault.isEmpty()) {
                throw new BadInputException(name + ", node " + node + ", " + fault);
            }
        }
    }

    /** The same tree, for features that stand at these places. */
    Tree reading(int[] places) {
        return new Tree(
                Arrays.stream(feature)
                        .map(one -> one == LEAF ? LEAF : places[one])
                        .toArray(),
                value,
                above);
    }

    private String fault(int node, int features) {
        if (feature[node] == LEAF) {
            return value[node] >= 0 && value[node] <= 1 ? "" : "has a chance of " + value[node] + "; allowed: 0 to 1";
        }
        if (feature[node] < 0 || feature[node] >= features) {
            return "splits on feature " + feature[node] + "; allowed: 0 to " + (features - 1);
        }
        if (above[node] <= node + 1 || above[node] >= feature.length) {
            return "leads to node " + above[node] + ", which makes a cycle or lies outside the tree";
        }
        return Double.isFinite(value[node]) ? "" : "splits at " + value[node];
    }
}
