package org.upstate.core.sleep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;

/**
 * How two hypnograms of one night agree, over the epochs that both scored.
 *
 * @param share of those epochs with the same stage; null when there is none
 * @param kappa Cohen's; null when there is no epoch, or both give one and the same stage throughout
 * @param confusion epochs by the first's stage (rows) and the second's (columns), in the order W, N1, N2, N3, R
 */
public record Agreement(
        int epochs, @Nullable Double share, @Nullable Double kappa, List<List<Integer>> confusion) {
    private static final List<Stage> STAGES = List.of(Stage.values());

    /** Epochs are counted from the first's start. Each takes the stage that fills most of it. */
    public static Agreement of(Hypnogram first, Hypnogram second, double lengthS) {
        if (!(lengthS > 0)) {
            throw new IllegalArgumentException("An epoch cannot last " + lengthS + " s");
        }
        int size = STAGES.size();
        int[][] counts = new int[size][size];
        double[] rows = new double[size];
        double[] columns = new double[size];
        int epochs = 0;
        for (int epoch = 0; first.startS() + epoch * lengthS < first.endS(); epoch++) {
            Stage one = first.commonest(first.startS() + epoch * lengthS, lengthS);
            Stage other = second.commonest(first.startS() + epoch * lengthS, lengthS);
            if (one != null && other != null) {
                int row = STAGES.indexOf(one);
                int column = STAGES.indexOf(other);
                counts[row][column]++;
                rows[row]++;
                columns[column]++;
                epochs++;
            }
        }
        double same = 0;
        double byChance = 0;
        List<List<Integer>> confusion = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            same += counts[i][i];
            byChance += rows[i] * columns[i] / epochs;
            confusion.add(Arrays.stream(counts[i]).boxed().toList());
        }
        return new Agreement(
                epochs,
                epochs == 0 ? null : same / epochs,
                epochs == 0 || byChance >= epochs ? null : (same - byChance) / (epochs - byChance),
                List.copyOf(confusion));
    }
}
