package org.upstate.server.decoding;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.core.BadInputException;
import org.upstate.core.decoding.DecodingOptions;
import org.upstate.core.decoding.Reactivation;
import org.upstate.core.decoding.Sleep;
import org.upstate.core.decoding.Trials;
import org.upstate.core.design.Design;
import org.upstate.core.inference.Member;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Recording;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.allocation.NightPlan;
import org.upstate.server.inference.StudyData;
import org.upstate.server.scoring.StoredScorings;
import org.upstate.server.session.StoredNights;

/** Cuts each participant's stored recordings into trials. Whoever lacks what it takes is left out, with the reason. */
final class Cutting {
    /** What it reads from. None of them checks access. */
    record Stores(JdbcClient sql, StoredNights nights, StoredScorings scorings, Allocations allocations) {}

    record Run(UUID id, UUID participantId) {}

    final List<Reactivation.Participant> usable = new ArrayList<>();
    final List<Entrant> roll = new ArrayList<>();

    private final Stores stores;
    private final StudyData.Snapshot study;
    private final DecodingChoices choices;
    private List<String> channels;
    private List<Entrant.DecodedRecording> inputs = new ArrayList<>();

    Cutting(Stores stores, StudyData.Snapshot study, DecodingChoices choices) {
        this.stores = stores;
        this.study = study;
        this.choices = choices;
        channels = choices.channelNames();
    }

    DecodingOptions options() {
        return choices.options(channels);
    }

    void add(Member member) throws IOException {
        inputs = new ArrayList<>();
        String code = member.code();
        Double behaviour = behaviour(code);
        String why = null;
        try {
            requireInStudy(member);
            // All three are found before any is cut, which takes far longer.
            Run wake = find(code, choices.wakeVisit(), true);
            Run experimental = find(code, choices.experimentalVisit(), false);
            Run adaptation = choices.controlled() ? find(code, choices.adaptationVisit(), false) : null;
            usable.add(new Reactivation.Participant(
                    code,
                    cut(code, choices.wakeVisit(), wake.id, true),
                    cut(code, choices.experimentalVisit(), experimental.id, false),
                    adaptation == null ? null : cut(code, choices.adaptationVisit(), adaptation.id, false),
                    behaviour));
        } catch (BadInputException refusal) {
            why = inPageWords(refusal).replace(code + ", ", "");
        }
        roll.add(new Entrant(code, member.site(), why, null, behaviour, inputs));
    }

    /** The analysis names the command line's options, and here they are a form's fields. */
    static String inPageWords(BadInputException refusal) {
        return String.valueOf(refusal.getMessage())
                .replace("with --channel", "under Channels")
                .replace("--no-ica goes without", "or choose to keep eye movements")
                .replace("with --keep", "under Trials kept")
                .replace("--rate", "working rate")
                .replace("widen --window", "lengthen them")
                .replaceFirst("\\.?$", ".");
    }

    /** Without the reason, which someone typed and may ask to have erased. */
    private static void requireInStudy(Member member) {
        if (member.excluded() != null) {
            throw new BadInputException("Excluded from the study");
        }
        if (member.withdrawn() != null) {
            throw new BadInputException("Withdrew from the study");
        }
    }

    /** Of a visit's recordings, the one with the most markers or cues. */
    private Run find(String code, String visit, boolean wake) {
        Run run = stores.sql.sql("""
                        select s.id, k.participant_id from session s
                        join booking k on k.id = s.booking_id join participant p on p.id = k.participant_id
                        where p.study_id = ? and p.code = ? and k.visit = ? and k.cancelled_at is null and s.state = 'COMPLETE'
                        order by s.started_at, s.id""").params(study.study().id(), code, visit).query(Run.class).list().stream()
                .max(Comparator.comparingInt(one -> events(one.id, wake).size()))
                .orElseThrow(() -> new BadInputException(visit + " has no finished recording"));
        if (events(run.id, wake).isEmpty()) {
            String task = choices.task().equals(DecodingChoices.NONE) ? "any task" : choices.task();
            throw new BadInputException(visit
                    + (wake
                            ? " has no marker of " + task + "; the bed must record while the task runs"
                            : " has no cue"));
        }
        if (!wake) {
            requireHeard(code, visit, run);
        }
        return run;
    }

    private void requireHeard(String code, String visit, Run run) {
        Design design = study.study().design();
        if (design.visit(visit)
                .flatMap(one -> stores.allocations.plan(run.participantId, one))
                .filter(NightPlan::sham)
                .isPresent()) {
            throw new BadInputException(visit + " was sham, so no cue was heard");
        }
        for (StudyData.Night night : study.nights()) {
            if (night.participant().equals(code)
                    && visit.equals(night.context().get("visit"))
                    && night.excluded() != null) {
                throw new BadInputException(visit + " fails the design's inclusion rules: " + night.excluded());
            }
        }
    }

    private List<Event> events(UUID session, boolean wake) {
        boolean all = !wake || choices.task().equals(DecodingChoices.NONE);
        return stores.nights.events(session, wake ? Event.TASK : Event.CUE).stream()
                .filter(event -> all || choices.task().equals(event.condition()))
                .toList();
    }

    private Trials cut(String code, String visit, UUID session, boolean wake) throws IOException {
        String name = code + ", " + visit;
        StoredNights.Night night = stores.nights.load(session);
        List<Event> events = events(session, wake);
        StoredScorings.Scored scored = stores.scorings.counting(session).orElse(null);
        String stages = scored == null ? "The live stager" : scored.about().title();
        inputs.add(new Entrant.DecodedRecording(visit, session, night.files(), events.size(), wake ? null : stages));
        try (Recording recording = stores.nights.open(session)) {
            if (wake) {
                if (usable.isEmpty() && choices.channelNames().isEmpty()) {
                    channels = DecodingOptions.motorChannelsOf(recording);
                }
                return Trials.cut(name, recording, events, 0, choices.wakeS(), options());
            }
            Sleep sleep = new Sleep(
                    scored == null
                            ? Hypnogram.live(night.events(), recording.durationS())
                            : scored.stages().hypnogram(),
                    Sleep.usualStages(choices.rem()),
                    choices.followed(night.info().signalChannels(), night.info().referenceChannels()));
            return Trials.ofNight(name, recording, events, 0, choices.sleepS(), options(), sleep);
        } catch (BadInputException refusal) {
            String message = stores.nights.withoutFolder(session, String.valueOf(refusal.getMessage()));
            throw new BadInputException(message.startsWith(name) ? message : name + ": " + message, refusal);
        }
    }

    private @Nullable Double behaviour(String code) {
        return study.observations().stream()
                .filter(score -> score.participant().equals(code)
                        && DecodingMenu.label(score).equals(choices.behaviour()))
                .flatMap(score -> Stream.ofNullable(score.value()))
                .findFirst()
                .orElse(null);
    }
}
