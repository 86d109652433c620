package org.upstate.core.decoding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.decoding.Reactivation.Participant;
import org.upstate.core.decoding.Sheet.Title;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Report;

/** The participants whose waking EEG can be decoded, and the report on them. Sleep has no say in who they are. */
final class Group {
    private static final int FEWEST = Reactivation.FEWEST_PARTICIPANTS;
    /** With fewer, flipping signs cannot give a p under 0.05. */
    private static final int FEWEST_TO_TEST = 5;

    final List<Participant> members = new ArrayList<>();
    final DecodingOptions options;
    final Sheet sheet;
    final GroupTests tests;
    final long seed;

    /** Whether there are adaptation nights. Without them, every list of theirs is empty. */
    final boolean controlled;
    /** The same for every night, so that all weigh alike. */
    final int keptTrials;
    /** The members' mean, at each time. */
    final double[] wakeAuc;

    private final List<Trials> recordings = new ArrayList<>();

    Group(List<Participant> all, DecodingOptions options, Reactivation.Settings settings) {
        requireComparable(all);
        this.options = options;
        seed = settings.seed();
        controlled = all.stream().anyMatch(one -> one.adaptation() != null);
        sheet = new Sheet(options, all.get(0).wake().origin.channels());
        tests = new GroupTests(sheet, settings);
        List<CrossValidation> wake = include(all, settings.leastWakeAuc());
        if (members.size() < FEWEST_TO_TEST) {
            sheet.notice("With under " + FEWEST_TO_TEST + " participants, no cluster can reach p < 0.05.");
        }
        if (!controlled) {
            sheet.notice(
                    "With no adaptation night, the tests are against chance, so a difference between the sounds' own responses can pass for reactivation.");
        }
        keptTrials = members.stream()
                .flatMap(Group::nights)
                .mapToInt(Trials::count)
                .reduce(settings.keptTrials(), Math::min);
        if (keptTrials < settings.keptTrials()) {
            sheet.notice("The shortest night has " + keptTrials + " usable trials, so that many are kept of each.");
        }
        wakeAuc = Series.mean(wake.stream().map(result -> result.auc).toList());
        reportWake(wake);
    }

    int size() {
        return members.size();
    }

    /** Stands for everyone's axes. */
    Participant first() {
        return members.get(0);
    }

    List<String> ids() {
        return members.stream().map(Participant::id).toList();
    }

    <T> List<T> each(Function<Participant, T> work) {
        return members.stream().map(work).toList();
    }

    <T> List<T> byPlace(IntFunction<T> work) {
        return IntStream.range(0, size()).mapToObj(work).toList();
    }

    List<Trials> adaptations() {
        return members.stream()
                .flatMap(one -> Stream.ofNullable(one.adaptation()))
                .toList();
    }

    /** What the experimental night must beat, in words. */
    String control() {
        return controlled ? "the adaptation night" : "chance";
    }

    /** Each night's mean curve, in its band. */
    List<Figure.Series> bands(List<double[]> experimental, List<double[]> adaptation) {
        Figure.Series first = Sheet.band("Experimental", experimental);
        return controlled ? List.of(first, Sheet.band("Adaptation", adaptation)) : List.of(first);
    }

    /** Tests and draws each member's AUC against the adaptation night's, or against chance. */
    void compare(String name, String label, Title title, double[] auc, double[] adaptation) {
        List<double[]> pairs = byPlace(i -> new double[] {auc[i], controlled ? adaptation[i] : 0.5});
        tests.paired(name, label + ", experimental less " + (controlled ? "adaptation night" : "chance"), pairs);
        sheet.points(title, List.of("Experimental", controlled ? "Adaptation" : "Chance"), Sheet.AUC, ids(), pairs);
    }

    /** Spearman's correlation of the members' scores with this figure of each, if any score was given. */
    void correlateBehaviour(double[] auc) {
        double[] scores = members.stream()
                .map(Participant::behaviour)
                .mapToDouble(score -> score == null ? Double.NaN : score)
                .toArray();
        if (Arrays.stream(scores).anyMatch(Double::isFinite)) {
            tests.correlate("behaviour", "Behaviour against AUC", scores, auc);
        }
    }

    Report finish() {
        tests.report();
        sheet.recordings(recordings, options);
        return sheet.report();
    }

    private static void requireComparable(List<Participant> all) {
        if (all.size() < FEWEST) {
            throw new BadInputException("A study needs " + FEWEST + " participants or more, not " + all.size());
        }
        Set<String> ids = new HashSet<>();
        for (Participant one : all) {
            if (!ids.add(one.id())) {
                throw new BadInputException("The participant " + one.id() + " is listed twice");
            }
            if (one.adaptation() == null && all.stream().anyMatch(other -> other.adaptation() != null)) {
                throw new BadInputException(
                        one.id() + " has no adaptation night, though others have; give everyone's or nobody's");
            }
        }
    }

    /** Makes members of those whose wake AUC peaks high enough, and gives their decoding of wake. */
    private List<CrossValidation> include(List<Participant> all, double leastAuc) {
        List<CrossValidation> wake = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        for (Participant given : all) {
            Participant one = matching(given, all.get(0));
            recordings.add(one.wake());
            nights(one).forEach(recordings::add);
            CrossValidation result = new CrossValidation(one.wake().folds(CrossValidation.FOLDS), options.shrinkage());
            int peak = Series.peak(result.auc);
            String auc = Sheet.text(result.auc[peak]);
            boolean included = result.auc[peak] >= leastAuc;
            rows.add(List.of(one.id(), auc, Sheet.text(one.wake().timeS(peak)), included ? "yes" : "no"));
            if (included) {
                members.add(one);
                wake.add(result);
            } else {
                sheet.notice(one.id() + " is left out: the wake AUC peaks at " + auc + ", under " + leastAuc + ".");
            }
        }
        if (members.size() < FEWEST) {
            throw new BadInputException("Only " + members.size() + " of " + all.size()
                    + " participants reach a wake AUC of " + leastAuc + ", and a study needs " + FEWEST
                    + "; their peaks are "
                    + rows.stream().map(row -> row.get(0) + " " + row.get(1)).toList());
        }
        sheet.table("inclusion", "Inclusion", List.of("participant", "wake_auc", "peak_time", "included"), rows);
        sheet.method("Inclusion", "A five-fold wake AUC that peaks at " + leastAuc + " or more");
        return wake;
    }

    private static Stream<Trials> nights(Participant one) {
        return Stream.concat(Stream.of(one.experimental()), Stream.ofNullable(one.adaptation()));
    }

    private static Participant matching(Participant one, Participant first) {
        if (nights(one).anyMatch(night -> night.context.isEmpty())) {
            throw new IllegalArgumentException(one.id() + "'s nights were not cut by Trials.ofNight");
        }
        one.wake().requireTimesOf(first.wake());
        nights(one).forEach(night -> night.requireTimesOf(first.experimental()));
        Trials adaptation = one.adaptation();
        return new Participant(
                one.id(),
                one.wake().matching(first.wake()),
                one.experimental().matching(first.wake()),
                adaptation == null ? null : adaptation.matching(first.wake()),
                one.behaviour());
    }

    private void reportWake(List<CrossValidation> results) {
        Trials axes = first().wake();
        int peak = Series.peak(wakeAuc);
        sheet.measure("included", "Participants included", "", size());
        sheet.measure("kept_trials", "Trials kept of each night", "", keptTrials);
        sheet.measure("wake_auc", "Peak AUC in wake", "", wakeAuc[peak]);
        sheet.lines(
                new Title(
                        "wake", "Decoding in wake", "The mean and standard error over those included. Chance is 0.5."),
                Axis.of("Time", "s", Series.of(axes.times(), axes::timeS)),
                Sheet.AUC,
                List.of(Sheet.band(
                        "", results.stream().map(result -> result.auc).toList())),
                List.of());
        sheet.map(
                new Title("wake-map", "Time × time in wake", "Cross-validated, and averaged over those included."),
                axes.mapAxis("Time of testing"),
                axes.mapAxis("Time of training"),
                Series.mean(results.stream().map(result -> result.map).toList()),
                List.of());
        sheet.pattern(
                axes.origin.channels(),
                Series.mean(each(one -> one.wake().pattern(peak, options.shrinkage()))),
                axes.timeS(peak),
                options);
    }
}
