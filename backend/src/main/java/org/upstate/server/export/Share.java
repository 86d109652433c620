package org.upstate.server.export;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.task.SittingTrials;

/**
 * The part of a study that one viewer may export. Trials and recordings are read later, as they are written.
 *
 * @param subjects the labels of everyone in the study, so that a participant's is the same in every viewer's export
 */
record Share(
        StudyDesign study,
        List<Person> people,
        Labels subjects,
        Function<SittingTrials.Sat, List<SittingTrials.Taken>> trials) {
    /** The visit of a night that was assigned on its bed's page. */
    static final String UNPLANNED = "Unplanned";

    /**
     * A participant.
     *
     * @param nights by visit; empty for one who is not randomised
     */
    record Person(
            ParticipantView view,
            boolean blinded,
            Map<String, Allotted> nights,
            List<Recorded> recordings,
            List<SittingTrials.Sat> sittings) {
        String code() {
            return view.code();
        }
    }

    /** What the allocation gave a participant for one visit. The arm is null for a blinded viewer. */
    record Allotted(Design.@Nullable Arm arm, Map<String, String> factors) {}

    /**
     * A recording that has arrived whole.
     *
     * @param sham of a night that was assigned on its bed's page; null for any other
     */
    record Recorded(
            UUID id,
            String visit,
            Instant startedAt,
            boolean simulated,
            int mainsHz,
            @Nullable Boolean sham) {}

    boolean blinded() {
        return people.stream().anyMatch(Person::blinded);
    }

    boolean simulated() {
        return people.stream().flatMap(person -> person.recordings().stream()).anyMatch(Recorded::simulated);
    }

    Stream<SittingTrials.Sat> sittings() {
        return people.stream().flatMap(person -> person.sittings().stream());
    }

    List<String> sites() {
        return people.stream()
                .map(person -> person.view().site())
                .distinct()
                .sorted()
                .toList();
    }

    Labels visitLabels() {
        return new Labels(people.stream()
                .flatMap(person -> Stream.of(
                        study.design().visits().stream().map(Design.Visit::name),
                        person.recordings().stream().map(Recorded::visit),
                        person.sittings().stream().map(sat -> sat.sitting().visit())))
                .flatMap(names -> names)
                .toList());
    }

    /** Of the tasks, and of the recordings' own task. */
    Labels taskLabels() {
        return new Labels(Stream.of(
                        Stream.of(BidsNight.TASK),
                        study.design().tasks().stream().map(Design.Task::name),
                        sittings().map(sat -> sat.task().name()))
                .flatMap(names -> names)
                .toList());
    }

    /** What a reader must know of this export, a sentence each. */
    List<String> caveats() {
        List<String> caveats = new ArrayList<>();
        if (simulated()) {
            caveats.add("SIMULATED: some or all of these nights are of a simulated sleeper, not of a person.");
        }
        if (blinded()) {
            caveats.add(
                    "Blinded: there is no arm, no recording, no item's condition, and nothing drawn from the EEG but stages.");
        }
        caveats.add("Sites: " + (people.isEmpty() ? "none yet" : String.join(", ", sites())) + ".");
        return caveats;
    }

    /** Such as {@code sub-P01_ses-Night1_task-Words_acq-aftersleep}. */
    static String stem(String subject, String visit, String task, Design.Phase phase) {
        return "sub-" + subject + "_ses-" + visit + "_task-" + task + "_acq-"
                + phase.name().toLowerCase(Locale.ROOT).replace("_", "");
    }
}
