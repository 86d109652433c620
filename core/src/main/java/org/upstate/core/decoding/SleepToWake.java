package org.upstate.core.decoding;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.upstate.core.BadInputException;
import org.upstate.core.decoding.Sheet.Title;
import org.upstate.core.report.Figure.Axis;

/** Trains at each time of a night's trials, so that the classifier knows sleep's noise, and tests at each of wake. */
final class SleepToWake {
    private static final double FINE_STEP_S = 0.01;
    private static final int FEWEST_OF_A_CLASS = 3;

    private final Group group;
    private final List<Trials> experimental;
    private final List<Trials> adaptation;
    private final Axis wake;
    private final Axis sleep;

    SleepToWake(Group group) {
        this.group = group;
        UnaryOperator<Trials> liveliest = night -> night.only(Selection.liveliest(night.uv, group.keptTrials));
        experimental = group.each(one -> liveliest.apply(one.experimental()));
        adaptation = group.adaptations().stream().map(liveliest).toList();
        wake = group.first().wake().mapAxis("Time of testing, in wake");
        sleep = group.first().experimental().mapAxis("Time of training, in sleep");
    }

    void report() {
        Sheet sheet = group.sheet;
        sheet.method(
                "Sleep to wake", "Trained at each time of the trials that vary most, and tested at each time of wake");
        List<double[]> maps = maps(experimental, trials -> trials);
        List<double[]> controls = maps(adaptation, trials -> trials);
        double[] mean = Series.mean(maps);
        int peak = Series.peak(mean);
        sheet.measure("peak_auc", "Peak AUC, sleep to wake", "", mean[peak]);
        sheet.measure(
                "peak_time",
                "Time of the peak in sleep",
                "s",
                sleep.values().get(peak / wake.values().size()));
        List<List<Integer>> clusters = group.tests.nights("", "Time × time: ", maps, controls, wake, sleep);
        draw("sleep-map", "Time × time, sleep to wake", mean, clusters);
        reportCourse(maps, controls);
        CueContext.BANDS.forEach(this::split);
        if (clusters.isEmpty()) {
            sheet.notice(
                    "No cluster is significant, so there is no temporal compression or correlation with behaviour.");
            return;
        }
        List<Integer> cluster = clusters.get(0);
        group.correlateBehaviour(Series.of(
                group.size(), i -> Series.mean(Series.of(cluster.size(), cell -> maps.get(i)[cluster.get(cell)]))));
        compression(cluster);
    }

    /** Each time of sleep, averaged over wake's time of interest. */
    private void reportCourse(List<double[]> maps, List<double[]> controls) {
        Selection.Span interest = Selection.timeOfInterest(Series.of(
                wake.values().size(),
                column -> group.wakeAuc[group.first().wake().every(CrossValidation.MAP_STEP_S)[column]]));
        int columns = wake.values().size();
        UnaryOperator<double[]> course = map -> Series.of(
                sleep.values().size(),
                row -> new Selection.Span(row * columns + interest.from(), row * columns + interest.to()).mean(map));
        List<double[]> curves = maps.stream().map(course).toList();
        List<double[]> controlCurves = controls.stream().map(course).toList();
        group.sheet.lines(
                new Title("auc", "Sleep to wake", "Tested in wake's time of interest; the mean and standard error."),
                sleep,
                Sheet.AUC,
                group.bands(curves, controlCurves),
                List.of());
        group.sheet.nightCurves(sleep, curves, controlCurves);
    }

    private void split(CueContext.Band band) {
        for (boolean high : new boolean[] {true, false}) {
            UnaryOperator<Trials> half = trials -> {
                double[] power = trials.context(band.name());
                return trials.only(Series.largest(
                        Series.of(power.length, trial -> high ? power[trial] : -power[trial]), power.length / 2));
            };
            String name = (high ? "high_" : "low_") + band.name();
            String label = "Trials with " + name.replace('_', ' ') + " power";
            List<double[]> maps = maps(experimental, half);
            List<List<Integer>> clusters = group.tests.above(
                    name,
                    label + ": experimental over " + (group.controlled ? "adaptation night" : "chance"),
                    maps,
                    group.controlled ? maps(adaptation, half) : GroupTests.chanceLike(maps),
                    wake,
                    sleep);
            if (band.equals(CueContext.BANDS.get(0))) {
                draw(name.replace('_', '-'), label, Series.mean(maps), clusters);
            }
        }
    }

    /** Smoothing would stretch a brief reactivation, so the cluster's box is tested again without it. */
    private void compression(List<Integer> cluster) {
        int columns = wake.values().size();
        IntSummaryStatistics inWake =
                cluster.stream().mapToInt(cell -> cell % columns).summaryStatistics();
        IntSummaryStatistics inSleep =
                cluster.stream().mapToInt(cell -> cell / columns).summaryStatistics();
        List<Trials> tested = group.each(one -> box(one.wake(), inWake));
        List<Trials> nights = group.byPlace(i -> box(experimental.get(i), inSleep));
        double[] wakeS = tested.get(0).timesS(tested.get(0).every(FINE_STEP_S));
        double[] sleepS = nights.get(0).timesS(nights.get(0).every(FINE_STEP_S));
        List<double[]> maps = group.byPlace(i -> map(nights.get(i), tested.get(i), FINE_STEP_S));
        List<List<Integer>> parts = group.tests.above(
                "unsmoothed",
                "Unsmoothed, within the cluster",
                maps,
                group.controlled
                        ? group.byPlace(i -> map(box(adaptation.get(i), inSleep), tested.get(i), FINE_STEP_S))
                        : GroupTests.chanceLike(maps),
                Axis.of("", "s", wakeS),
                Axis.of("", "s", sleepS));
        double wakeLastsS = lastingS(parts, wakeS, cell -> cell % wakeS.length);
        double sleepLastsS = lastingS(parts, sleepS, cell -> cell / wakeS.length);
        group.sheet.measure("wake_duration", "Unsmoothed clusters' duration in wake", "s", wakeLastsS);
        group.sheet.measure("sleep_duration", "Unsmoothed clusters' duration in sleep", "s", sleepLastsS);
        group.sheet.measure("compression", "Temporal compression, wake over sleep", "", wakeLastsS / sleepLastsS);
    }

    private static Trials box(Trials trials, IntSummaryStatistics mapPlaces) {
        int[] places = trials.every(CrossValidation.MAP_STEP_S);
        return trials.unsmoothed(places[mapPlaces.getMin()], places[mapPlaces.getMax()] + 1);
    }

    /** The clusters' mean along one axis. Each weighs by its cells, or one stray sliver would halve it. */
    private static double lastingS(List<List<Integer>> clusters, double[] timesS, IntUnaryOperator place) {
        double places = clusters.stream()
                .mapToDouble(cells -> (double) cells.size()
                        * cells.stream().mapToInt(place::applyAsInt).distinct().count())
                .sum();
        return places
                / clusters.stream().mapToInt(List::size).sum()
                * (timesS.length > 1 ? timesS[1] - timesS[0] : FINE_STEP_S);
    }

    private void draw(String id, String title, double[] auc, List<List<Integer>> clusters) {
        group.sheet.map(
                new Title(
                        id,
                        title,
                        "The experimental night. Outlined: clusters in which it beats " + group.control() + "."),
                wake,
                sleep,
                auc,
                GroupTests.cells(clusters));
    }

    private List<double[]> maps(List<Trials> nights, UnaryOperator<Trials> part) {
        return IntStream.range(0, nights.size())
                .mapToObj(
                        i -> map(part.apply(nights.get(i)), group.members.get(i).wake(), CrossValidation.MAP_STEP_S))
                .toList();
    }

    private double[] map(Trials night, Trials test, double stepS) {
        if (Math.min(night.count(false), night.count(true)) < FEWEST_OF_A_CLASS) {
            throw new BadInputException(night.origin.name() + ": too few trials of one class are left to train on ("
                    + night.count(false) + " and " + night.count(true) + "); keep more with --keep");
        }
        return CrossValidation.map(night, test, stepS, group.options.shrinkage());
    }
}
