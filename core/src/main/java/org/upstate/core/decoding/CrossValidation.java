package org.upstate.core.decoding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Decoding of each fold by what was learned from the others. */
final class CrossValidation {
    static final int FOLDS = 5;
    static final double MAP_STEP_S = 0.02;

    /** Each fold's AUC at every time. */
    final List<double[]> curves = new ArrayList<>();
    /** The folds' mean. */
    final double[] auc;
    /** The folds' mean, by time of training and then of testing. */
    final double[] map;

    CrossValidation(List<Trials> folds, boolean shrinkage) {
        List<double[]> maps = new ArrayList<>();
        for (int fold = 0; fold < folds.size(); fold++) {
            List<Trials> others = new ArrayList<>(folds);
            Trials test = others.remove(fold);
            Trials training = Trials.joined(others);
            curves.add(IntStream.range(0, test.times())
                    .parallel()
                    .mapToDouble(time -> Auc.of(
                            new Lda(training.uv[time], training.second, shrinkage).scores(test.uv[time]), test.second))
                    .toArray());
            maps.add(map(training, test, MAP_STEP_S, shrinkage));
        }
        auc = Series.mean(curves);
        map = Series.mean(maps);
    }

    /** AUC by time of training and then of testing, in one row. */
    static double[] map(Trials training, Trials test, double stepS, boolean shrinkage) {
        return Arrays.stream(Decoding.generalise(
                        thinned(training, stepS), training.second, thinned(test, stepS), test.second, shrinkage))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private static float[][][] thinned(Trials trials, double stepS) {
        return Arrays.stream(trials.every(stepS))
                .mapToObj(time -> trials.uv[time])
                .toArray(float[][][]::new);
    }
}
