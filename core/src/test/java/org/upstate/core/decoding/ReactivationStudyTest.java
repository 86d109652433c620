package org.upstate.core.decoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.BadInputException;
import org.upstate.core.decoding.Reactivation.Participant;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Report;
import org.upstate.core.testing.SimulatedStudy;
import tools.jackson.databind.json.JsonMapper;

/** Reactivation is planted 1 s after cues that fall on a rising slow wave, on the experimental night only. */
class ReactivationStudyTest {
    private static final DecodingOptions OPTIONS = new DecodingOptions(
            List.of("left", "right"), List.of("C5", "CP3", "C6", "CP4"), 0.1, 30, 100, 0.08, true, false, true);
    private static final Reactivation.Settings SETTINGS = new Reactivation.Settings(0.7, 100, 1000, 1);

    private static List<Participant> study = List.of();
    private static Report report;

    @BeforeAll
    static void runTheStudy(@TempDir Path folder) throws IOException {
        study = participants(folder, 8, Stage.N3, 200);
        report = Reactivation.wakeToSleep(study, OPTIONS, SETTINGS);
    }

    @Test
    void findsTheTimeOfReactivation() {
        assertThat(value(report, "included")).isEqualTo(8);
        assertThat(value(report, "interest_from")).isBetween(0.55, 0.8);
        assertThat(value(report, "interest_to")).isBetween(0.8, 1.05);
        assertThat(value(report, "peak_time")).isBetween(0.9, 1.1);
        for (String test : List.of("experimental_p", "difference_p", "map_difference_p", "window_p")) {
            assertThat(value(report, test)).as(test).isLessThan(0.05);
        }
    }

    @Test
    void findsThatRisingPhasesAreBetter() {
        assertThat(value(report, "phase")).isGreaterThan(0.1);
        assertThat(value(report, "phase_p")).isLessThan(0.05);
    }

    @Test
    void predictsSuccessFromTheSlowOscillation() {
        assertThat(value(report, "predictor_auc")).isGreaterThan(0.55);
        assertThat(value(report, "predictor")).isPositive();
    }

    @Test
    void findsNothingOnTheAdaptationNight() {
        for (String test : List.of("adaptation_p", "map_adaptation_p", "phase_adaptation_p")) {
            assertThat(value(report, test)).as(test).isGreaterThan(0.05);
        }
    }

    @Test
    void findsNothingThatWasNotPlanted() {
        for (String test : List.of("spindle_p", "recurrence_difference_p", "lateralised_sigma_p", "behaviour_p")) {
            assertThat(value(report, test)).as(test).isGreaterThan(0.05);
        }
    }

    @Test
    void findsNothingWithShuffledLabels() {
        Group group =
                new Group(study.stream().map(ReactivationStudyTest::shuffled).toList(), OPTIONS, SETTINGS);
        new WakeToSleep(group).report();
        for (String test : List.of("experimental_p", "difference_p", "map_difference_p", "window_p")) {
            assertThat(value(group.sheet.report(), test)).as(test).isGreaterThan(0.05);
        }
    }

    @Test
    void noSelectionSeesTheLabelsThatItIsTestedOn() {
        assertThat(seesTestLabels(transfer -> List.of(
                        transfer.timeOfInterest,
                        transfer.informative,
                        Arrays.deepToString(transfer.experimental.get(0).scores),
                        Arrays.deepToString(transfer.experimental.get(0).kept),
                        Arrays.deepToString(transfer.adaptation.get(0).kept),
                        Arrays.toString(transfer.othersAuc(0)),
                        transfer.windows.get(0))))
                .isFalse();
    }

    @Test
    void theSameCheckCatchesSelectionsThatDo() {
        assertThat(seesTestLabels(
                        transfer -> Selection.best(transfer.experimental.get(0).auc, 20, new Selection.Span(0, 0))))
                .as("a window chosen on the participant's own night")
                .isTrue();
        assertThat(seesTestLabels(
                        transfer -> Arrays.toString(transfer.experimental.get(0).correct(transfer.windows.get(0)))))
                .as("keeping the trials that were classified correctly")
                .isTrue();
    }

    @Test
    void leavesOutThoseWhoseWakeCannotBeDecoded() {
        List<Participant> some = new ArrayList<>(study.subList(0, 3));
        Participant last = study.get(3);
        some.add(new Participant("noise", shuffled(last.wake(), 1), last.experimental(), last.adaptation(), null));
        assertThat(new Group(some, OPTIONS, SETTINGS).ids()).containsExactly("p0", "p1", "p2");
        assertThatThrownBy(() -> Reactivation.wakeToSleep(some.subList(1, 4), OPTIONS, SETTINGS))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Only 2 of 3 participants reach a wake AUC of 0.7");
    }

    @Test
    void goesToJsonAndBackAndHidesFromTheBlinded() {
        JsonMapper json = JsonMapper.shared();
        assertThat(json.readValue(json.writeValueAsString(report), Report.class))
                .isEqualTo(report);
        assertThat(report.blinded().measures()).isEmpty();
        assertThat(report.blinded().figures()).isEmpty();
    }

    @Test
    void findsBrieferReactivationInRemFromSleepToWake(@TempDir Path folder) throws IOException {
        Report rem = Reactivation.sleepToWake(
                participants(folder, 6, Stage.R, 80), OPTIONS, new Reactivation.Settings(0.7, 60, 100, 1));
        assertThat(value(rem, "peak_time")).isBetween(0.9, 1.1);
        assertThat(value(rem, "difference_p")).isLessThan(0.05);
        assertThat(value(rem, "adaptation_p")).isGreaterThan(0.05);
        assertThat(value(rem, "high_theta_p")).isLessThan(0.05);
        assertThat(value(rem, "compression")).isGreaterThan(1.5);
    }

    /** Whether a choice made for the first participant changes when only the labels of that one's nights do. */
    private static boolean seesTestLabels(Function<WakeToSleep, Object> choice) {
        List<Participant> some = new ArrayList<>(study.subList(0, 3));
        Object before = choice.apply(new WakeToSleep(new Group(some, OPTIONS, SETTINGS)));
        some.set(0, shuffled(some.get(0)));
        return !before.equals(choice.apply(new WakeToSleep(new Group(some, OPTIONS, SETTINGS))));
    }

    private static Participant shuffled(Participant one) {
        int seed = one.id().hashCode();
        return new Participant(
                one.id(), one.wake(), shuffled(one.experimental(), seed), shuffled(one.adaptation(), -seed), null);
    }

    private static Trials shuffled(Trials trials, int seed) {
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, trials.count()).boxed().toList());
        Collections.shuffle(order, new Random(seed));
        boolean[] labels = Series.flags(trials.count(), trial -> trials.second[order.get(trial)]);
        return new Trials(trials.origin, trials.uv, trials.unsmoothedUv, labels, trials.context);
    }

    private static List<Participant> participants(Path folder, int count, Stage sleep, int cues) throws IOException {
        SimulatedStudy.write(folder, count, sleep, cues);
        List<Participant> all = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String id = "p" + i;
            all.add(new Participant(
                    id,
                    cut(folder, id + "-wake"),
                    cut(folder, id + "-experimental"),
                    cut(folder, id + "-adaptation"),
                    (double) i));
        }
        return all;
    }

    private static Trials cut(Path folder, String name) throws IOException {
        List<Event> events = EventTable.read(folder.resolve(name + ".events.tsv"));
        try (Recording recording = Recording.open(folder.resolve(name + ".edf"))) {
            return name.endsWith("wake")
                    ? Trials.cut(name, recording, events, 0, 1.1, OPTIONS)
                    : Trials.ofNight(name, recording, events, 0, 1.5, OPTIONS);
        }
    }

    private static double value(Report of, String name) {
        return of.value(name, null).orElseThrow();
    }
}
