package org.upstate.core.decoding;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.upstate.core.decoding.Selection.Span;
import org.upstate.core.decoding.Sheet.Title;
import org.upstate.core.decoding.WakeToSleep.Night;
import org.upstate.core.report.Figure.Axis;

/** Which cues were followed by a correct classification. All trials count, each in its participant's window. */
final class FollowUps {
    private static final Axis SHARE = Axis.of("Share correct", "");
    private static final int BLOCK_TRIALS = 50;
    private static final int COURSE_STEPS = 20;
    private static final int FEWEST_IN_A_CELL = 5;

    private final Group group;
    private final WakeToSleep transfer;

    FollowUps(Group group, WakeToSleep transfer) {
        this.group = group;
        this.transfer = transfer;
    }

    void report() {
        split("phase", "slow-oscillation phase", PreCue.SIN_PHASE, 0, "Rising", "Falling");
        split("spindle", "a spindle before the cue", PreCue.SPINDLE_BEFORE, 0.5, "None", "Spindle");
        String twice = "Share correct in both of two windows, less the product of their shares";
        List<double[]> experimental = recurrence(transfer.experimental);

        group.tests.paired("recurrence", twice, experimental);
        if (group.controlled) {
            List<double[]> control = recurrence(transfer.adaptation);
            // Slow noise ties two windows together with no reactivation at all, and does so on both nights.
            group.tests.paired(
                    "recurrence_difference",
                    "That recurrence, less the adaptation night's",
                    group.byPlace(i -> new double[] {
                        experimental.get(i)[0] - experimental.get(i)[1], control.get(i)[0] - control.get(i)[1]
                    }));
        }
        course();
        lateralisedSigma();
    }

    /** The first cell holds the trials whose context is under the edge. */
    private void split(String name, String by, String context, double edge, String under, String over) {
        List<double[]> experimental = shares(transfer.experimental, context, edge);
        String contrast = "Share correct by " + by + ", " + under.toLowerCase(Locale.ROOT) + " less "
                + over.toLowerCase(Locale.ROOT);
        group.tests.paired(name, contrast, experimental);
        if (group.controlled) {
            group.tests.paired(
                    name + "_adaptation", contrast + ", adaptation night", shares(transfer.adaptation, context, edge));
        }
        group.sheet.points(
                new Title(name, "By " + by, "The experimental night. Chance is 0.5."),
                List.of(under, over),
                SHARE,
                group.ids(),
                experimental);
    }

    private List<double[]> shares(List<Night> nights, String context, double edge) {
        return group.byPlace(i -> {
            boolean[] correct = nights.get(i).correct(transfer.windows.get(i));
            double[] values = nights.get(i).trials.context(context);
            return new double[] {
                share(correct, trial -> values[trial] < edge), share(correct, trial -> values[trial] >= edge)
            };
        });
    }

    /** The second window is the others' best one that shares no sample with the first. */
    private List<double[]> recurrence(List<Night> nights) {
        return group.byPlace(i -> {
            Span first = transfer.windows.get(i);
            int apart = transfer.informative.get(i).length()
                    + (int) Math.ceil(group.options.smoothingS() * group.options.rateHz());
            Span second = Selection.best(
                    transfer.othersAuc(i), first.length(), new Span(first.from() - apart, first.to() + apart));
            if (second.length() == 0) {
                return new double[] {Double.NaN, Double.NaN};
            }
            boolean[] once = nights.get(i).correct(first);
            boolean[] again = nights.get(i).correct(second);
            return new double[] {
                share(Series.flags(once.length, trial -> once[trial] && again[trial]), trial -> true),
                share(once, trial -> true) * share(again, trial -> true)
            };
        });
    }

    private void course() {
        group.sheet.lines(
                new Title(
                        "course",
                        "Course over the night",
                        "Blocks of 50 trials, slid from the first cue to the last; the mean and standard error."),
                Axis.of("Share of the cues", "", Series.of(COURSE_STEPS + 1, step -> (double) step / COURSE_STEPS)),
                SHARE,
                group.bands(
                        courses(transfer.experimental), group.controlled ? courses(transfer.adaptation) : List.of()),
                List.of());
    }

    private List<double[]> courses(List<Night> nights) {
        return group.byPlace(i -> {
            boolean[] correct = nights.get(i).correct(transfer.windows.get(i));
            return Series.of(COURSE_STEPS + 1, step -> {
                int from = Math.max(0, correct.length - BLOCK_TRIALS) * step / COURSE_STEPS;
                return share(correct, trial -> trial >= from && trial < from + BLOCK_TRIALS);
            });
        });
    }

    private void lateralisedSigma() {
        if (!group.first().experimental().context.keySet().containsAll(List.of("left_after", "right_after"))) {
            group.sheet.notice("Lateralised sigma needs a decoded channel on each side of the head.");
            return;
        }
        double[] percent = group.members.stream()
                .map(Reactivation.Participant::experimental)
                .mapToDouble(night -> 100 * (change(night, CueContext.LEFT) - change(night, CueContext.RIGHT)))
                .toArray();
        group.sheet.measure("lateralised_sigma", "Change of sigma power, left less right", "%", Series.mean(percent));
        group.tests.correlate(
                "lateralised_sigma",
                "Lateralised sigma against AUC",
                percent,
                transfer.windowAuc(transfer.experimental));
    }

    private static double change(Trials night, String side) {
        return Series.mean(Arrays.stream(night.context(side + "_after"))
                        .filter(Double::isFinite)
                        .toArray())
                / Series.mean(Arrays.stream(night.context(side + "_before"))
                        .filter(Double::isFinite)
                        .toArray());
    }

    /** NaN for too few. */
    private static double share(boolean[] correct, IntPredicate among) {
        int[] trials = Series.where(correct.length, among);
        return trials.length < FEWEST_IN_A_CELL
                ? Double.NaN
                : Series.mean(Series.of(trials.length, i -> correct[trials[i]] ? 1 : 0));
    }
}
