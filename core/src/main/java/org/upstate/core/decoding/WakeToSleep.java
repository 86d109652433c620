package org.upstate.core.decoding;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.upstate.core.BadInputException;
import org.upstate.core.decoding.Reactivation.Participant;
import org.upstate.core.decoding.Selection.Span;
import org.upstate.core.decoding.Sheet.Title;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.stats.Samples;

/** Slides each participant's waking classifier over the trials of each of their nights. */
final class WakeToSleep {
    /** Smoothed samples any closer say nothing new. */
    private static final double FEATURE_STEP_S = 0.02;

    /** One night under a classifier. A place is where the middle of the classifier's window lies. */
    static final class Night {
        final Trials trials;
        /** By place and trial, less each place's median: the sound's own response shifts all trials alike. */
        final float[][] scores;
        /** At each place. */
        final int[][] kept;

        final double[] auc;

        private Night(Trials trials, float[][] scores, int keptTrials) {
            this.trials = trials;
            this.scores = scores;
            kept = Arrays.stream(scores)
                    .map(some -> Selection.mostCertain(some, keptTrials))
                    .toArray(int[][]::new);
            auc = Series.of(
                    scores.length,
                    place -> Auc.of(
                            Series.floats(keptTrials, i -> scores[place][kept[place][i]]),
                            Series.flags(keptTrials, i -> trials.second[kept[place][i]])));
        }

        /** Whether each trial's mean score in the window is on its class's side. */
        boolean[] correct(Span window) {
            return Series.flags(
                    trials.count(),
                    trial -> (Series.mean(Series.of(window.length(), i -> scores[window.from() + i][trial])) > 0)
                            == trials.second[trial]);
        }
    }

    final Span timeOfInterest;
    final List<Span> informative;
    final List<Night> experimental;
    final List<Night> adaptation;
    /** Each participant's window of sleep, chosen on the others' experimental nights. */
    final List<Span> windows;

    private final Group group;
    /** The samples at each end of a trial on which the longest window cannot be centred. */
    private final int margin;

    WakeToSleep(Group group) {
        this.group = group;
        timeOfInterest = Selection.timeOfInterest(group.wakeAuc);
        informative = group.each(one -> Selection.mostInformative(one.wake(), timeOfInterest));
        margin = informative.stream().mapToInt(span -> span.length() / 2).max().orElseThrow();
        int places = group.first().experimental().times() - 2 * margin;
        if (places < 3) {
            throw new BadInputException("The sleep trials are too short for the classifier's window of "
                    + Sheet.text(2 * margin / group.options.rateHz()) + " s; widen --window");
        }
        List<Lda> classifiers = group.byPlace(i -> {
            Trials wake = group.members.get(i).wake();
            Span span = informative.get(i);
            return new Lda(features(wake, span.from(), span.length()), wake.second, group.options.shrinkage());
        });
        experimental = group.byPlace(i -> night(group.members.get(i).experimental(), classifiers.get(i), i, places));
        List<Trials> controls = group.adaptations();
        adaptation = group.controlled
                ? group.byPlace(i -> night(controls.get(i), classifiers.get(i), i, places))
                : List.of();
        int length = Math.min(timeOfInterest.length(), places / 3);
        windows = group.byPlace(i -> Selection.best(othersAuc(i), length, new Span(0, 0)));
    }

    double[] othersAuc(int participant) {
        return Selection.ofOthers(curves(experimental), participant);
    }

    /** Each participant's, in their window. */
    double[] windowAuc(List<Night> nights) {
        return Series.of(nights.size(), i -> windows.get(i).mean(nights.get(i).auc));
    }

    double timeS(double place) {
        return group.first().experimental().timeS(margin + place);
    }

    void report() {
        Sheet sheet = group.sheet;
        Trials wake = group.first().wake();
        sheet.method(
                "Wake to sleep",
                "Trained on the most informative part of the time of interest, and slid over each night's trials. At each"
                        + " time the most certain trials are kept, whatever their class. Each participant's window is chosen"
                        + " on the others' experimental nights");
        sheet.measure("interest_from", "Time of interest in wake, from", "s", wake.timeS(timeOfInterest.from()));
        sheet.measure("interest_to", "Time of interest in wake, to", "s", wake.timeS(timeOfInterest.to() - 1));
        double[] mean = Series.mean(curves(experimental));
        int peak = Series.peak(mean);
        sheet.measure("peak_auc", "Peak AUC in sleep", "", mean[peak]);
        sheet.measure("peak_time", "Time of the peak", "s", timeS(peak));
        Axis time = Axis.of("Time from the cue", "s", Series.of(mean.length, this::timeS));
        sheet.lines(
                new Title(
                        "auc",
                        "Wake to sleep",
                        "The mean and standard error over participants. Shaded: clusters in which the experimental night"
                                + " beats " + group.control() + "."),
                time,
                Sheet.AUC,
                group.bands(curves(experimental), curves(adaptation)),
                GroupTests.cells(group.tests.nights(
                        "", "Over time: ", curves(experimental), curves(adaptation), time, Axis.NONE)));
        sheet.nightCurves(time, curves(experimental), curves(adaptation));
        reportMap();
        reportWindows();
    }

    private void reportMap() {
        Axis sleep = group.first().experimental().mapAxis("Time of testing, in sleep");
        Axis wake = group.first().wake().mapAxis("Time of training, in wake");
        List<double[]> maps = maps(group.each(Participant::experimental));
        group.sheet.map(
                new Title(
                        "sleep-map",
                        "Time × time, wake to sleep",
                        "All trials of the experimental night. Outlined: clusters in which it beats " + group.control()
                                + "."),
                sleep,
                wake,
                Series.mean(maps),
                GroupTests.cells(
                        group.tests.nights("map_", "Time × time: ", maps, maps(group.adaptations()), sleep, wake)));
    }

    private void reportWindows() {
        double[] auc = windowAuc(experimental);
        double[] control = windowAuc(adaptation);
        group.compare(
                "window",
                "AUC in the window",
                new Title(
                        "windows",
                        "AUC in each participant's window",
                        "The window is chosen without that participant."),
                auc,
                control);
        Trials wake = group.first().wake();
        group.sheet.table(
                "windows",
                "Each participant's windows",
                List.of("participant", "wake_from", "wake_to", "sleep_from", "sleep_to", "auc", "adaptation_auc"),
                group.byPlace(i -> List.of(
                        group.ids().get(i),
                        Sheet.text(wake.timeS(informative.get(i).from())),
                        Sheet.text(wake.timeS(informative.get(i).to() - 1)),
                        Sheet.text(timeS(windows.get(i).from())),
                        Sheet.text(timeS(windows.get(i).to() - 1)),
                        Sheet.text(auc[i]),
                        Sheet.text(group.controlled ? control[i] : Double.NaN))));
        group.correlateBehaviour(auc);
    }

    private List<double[]> maps(List<Trials> nights) {
        return IntStream.range(0, nights.size())
                .mapToObj(i -> CrossValidation.map(
                        group.members.get(i).wake(),
                        nights.get(i),
                        CrossValidation.MAP_STEP_S,
                        group.options.shrinkage()))
                .toList();
    }

    private static List<double[]> curves(List<Night> nights) {
        return nights.stream().map(night -> night.auc).toList();
    }

    private Night night(Trials trials, Lda classifier, int participant, int places) {
        int length = informative.get(participant).length();
        float[][] scores = new float[places][];
        for (int place = 0; place < places; place++) {
            float[] raw = classifier.scores(features(trials, margin + place - length / 2, length));
            double median = Samples.quantile(Series.doubles(raw), 0.5);
            scores[place] = Series.floats(raw.length, trial -> raw[trial] - median);
        }
        return new Night(trials, scores, group.keptTrials);
    }

    /** Every channel at evenly spaced times in the middle of the span. */
    private float[][] features(Trials trials, int from, int length) {
        int step = (int) Math.round(FEATURE_STEP_S * group.options.rateHz());
        return IntStream.iterate((length - 1) % step / 2, i -> i < length, i -> i + step)
                .boxed()
                .flatMap(i -> Arrays.stream(trials.uv[from + i]))
                .toArray(float[][]::new);
    }
}
