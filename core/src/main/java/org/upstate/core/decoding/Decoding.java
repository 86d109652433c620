package org.upstate.core.decoding;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.upstate.core.BadInputException;
import org.upstate.core.decoding.Sheet.Title;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Report;

/** When, after an event, the EEG tells two classes apart. */
public final class Decoding {
    private Decoding() {}

    /**
     * Decodes each recording by what was learned from the others, or a single one in five folds.
     *
     * @param recordings all cut with these options and the same window
     */
    public static Report overTime(List<Trials> recordings, DecodingOptions options) {
        if (recordings.isEmpty()) {
            throw new BadInputException("Decoding needs a recording");
        }
        Trials first = recordings.get(0);
        List<Trials> all = recordings.stream().map(one -> one.matching(first)).toList();
        all.forEach(one -> one.requireTimesOf(first));
        CrossValidation result =
                new CrossValidation(all.size() > 1 ? all : first.folds(CrossValidation.FOLDS), options.shrinkage());
        Sheet sheet = new Sheet(options, first.origin.channels());
        sheet.method(
                "Validation",
                (all.size() > 1 ? "One recording left out" : "Five folds, each class split in order of time")
                        + "; AUC is the mean over the folds");
        all.forEach(one -> one.origin.notes().forEach(note -> sheet.notice(one.origin.name() + ": " + note)));
        Trials pooled = Trials.joined(all);
        int peak = Series.peak(result.auc);
        sheet.measure("peak_auc", "Peak AUC", "", result.auc[peak]);
        sheet.measure("peak_time", "Time of the peak", "s", first.timeS(peak));
        sheet.measure("trials", "Trials", "", pooled.count());
        double[] timesS = Series.of(first.times(), first::timeS);
        sheet.lines(
                new Title("auc", "Decoding over time", "The mean and standard error over the folds. Chance is 0.5."),
                Axis.of("Time", "s", timesS),
                Sheet.AUC,
                List.of(Sheet.band("", result.curves)),
                List.of());
        sheet.map(
                new Title("generalisation", "Time × time", "Each time's classifier, tested at every other time."),
                first.mapAxis("Time of testing"),
                first.mapAxis("Time of training"),
                result.map,
                List.of());
        sheet.pattern(first.origin.channels(), pooled.pattern(peak, options.shrinkage()), timesS[peak], options);
        sheet.table(
                "auc",
                "AUC at each time",
                List.of("time", "auc"),
                IntStream.range(0, timesS.length)
                        .mapToObj(i -> List.of(Sheet.text(timesS[i]), Sheet.text(result.auc[i])))
                        .toList());
        sheet.recordings(all, options);
        return sheet.report();
    }

    /**
     * Trains at each time of some trials, and tests at each time of others, on every core.
     *
     * @param training by time, channel and trial, as is {@code test}
     * @param trainingClasses whether each trial is of the second class
     * @return AUC by time of training, then of testing
     */
    public static double[][] generalise(
            float[][][] training,
            boolean[] trainingClasses,
            float[][][] test,
            boolean[] testClasses,
            boolean shrinkage) {
        if (training[0].length != test[0].length) {
            throw new BadInputException("The training trials have " + training[0].length
                    + " channels, and the test trials " + test[0].length);
        }
        for (boolean[] classes : List.of(trainingClasses, testClasses)) {
            if (Series.where(classes.length, i -> classes[i] != classes[0]).length == 0) {
                throw new BadInputException("The training and the test trials must each hold both classes");
            }
        }
        return Arrays.stream(training)
                .parallel()
                .map(features -> {
                    Lda lda = new Lda(features, trainingClasses, shrinkage);
                    Auc auc = new Auc(testClasses);
                    float[] scores = new float[testClasses.length];
                    return Series.of(test.length, time -> auc.of(lda.scores(test[time], scores)));
                })
                .toArray(double[][]::new);
    }
}
