package org.upstate.server.task;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Design;
import org.upstate.core.task.Item;
import org.upstate.core.task.Round;
import org.upstate.core.task.Step;
import org.upstate.core.task.Tasks;
import org.upstate.core.task.Trial;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.participant.SafetyReports;
import org.upstate.server.session.TaskOnsets;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** What a link can do: start the visit's next sitting, store its trials, and finish it. Anything may be sent twice. */
@Service
@Transactional
class Sittings {
    private static final int MOST_AT_ONCE = 500;
    private static final int LONGEST_BROWSER = 400;

    /** Where a link's visit stands. */
    enum Stand {
        EARLY,
        READY,
        SLEEP,
        DONE,
        OVER
    }

    /** The task is the next one, if one is ready; its number and the total count the evening's or the morning's. */
    record Progress(Stand stand, @Nullable String task, int number, int total) {}

    /** A sitting as the browser needs it, with the steps that are stored already and whether each was right. */
    record Begun(UUID id, List<Map<String, Object>> screens, Map<Integer, Boolean> stored) {}

    private final JdbcClient sql;
    private final TaskLinks links;
    private final Participants participants;
    private final Designs designs;
    private final Setups setups;
    private final Materials materials;
    private final Runs runs;
    private final TaskOnsets onsets;
    private final SafetyReports safety;

    Sittings(
            JdbcClient sql,
            TaskLinks links,
            Participants participants,
            Designs designs,
            Setups setups,
            Materials materials,
            Runs runs,
            TaskOnsets onsets,
            SafetyReports safety) {
        this.sql = sql;
        this.links = links;
        this.participants = participants;
        this.designs = designs;
        this.setups = setups;
        this.materials = materials;
        this.runs = runs;
        this.onsets = onsets;
        this.safety = safety;
    }

    Progress progress(TaskLinks.Holder holder) {
        return next(holder, design(participants.unchecked(holder.participantId())))
                .progress();
    }

    /** Starts the next sitting, or gives it again. */
    Begun begin(TaskLinks.Holder holder, @Nullable String browser) {
        ParticipantView person = lock(holder);
        Design design = design(person);
        Programme.Entry entry = next(holder, design).entry();
        if (entry == null) {
            throw Refusals.conflict("There is no task to do now.");
        }
        UUID id = Runs.among(runs.of(person.id()), entry.task().name(), entry.sitting())
                .map(Runs.Run::id)
                .orElseGet(() -> plan(person, design, entry));
        String plain = String.valueOf(browser).replaceAll("[^ -~]", " ");
        runs.noteBrowser(id, plain.substring(0, Math.min(LONGEST_BROWSER, plain.length())));
        return new Begun(
                id,
                runs.steps(id).stream().map(Step::screen).toList(),
                runs.answers(id).stream()
                        .collect(Collectors.toMap(Answer::step, answer -> Boolean.TRUE.equals(answer.right()))));
    }

    void store(TaskLinks.Holder holder, UUID id, @Nullable List<Answer> answers) {
        lock(holder);
        Runs.Run run = own(holder, id);
        if (answers == null || answers.size() > MOST_AT_ONCE) {
            throw new BadInputException("Send a list of at most " + MOST_AT_ONCE + " answers.");
        }
        if (run.finishedAt() != null) {
            return;
        }
        List<UUID> recording = onsets.recording(holder.bookingId());
        for (Answer given : answers) {
            Answer answer = Refusals.required(given, "answer").checked();
            Step step = runs.step(id, answer.step())
                    .orElseThrow(() -> new BadInputException("There is no step " + answer.step() + "."));
            if (!runs.store(
                    id, step.answered(answer.step(), answer.response(), answer.rtMs(), answer.place()), answer)) {
                continue;
            }
            TaskOnsets.ClockReading at = answer.timing().onset();
            Double uncertaintyMs = answer.timing().uncertaintyMs();
            if (at != null && uncertaintyMs != null) {
                recording.forEach(session ->
                        onsets.offer(session, run.spec().name(), label(step), answer.step(), at, uncertaintyMs));
            }
            if (run.spec().kind() == Design.TaskKind.QUESTIONNAIRE && Tasks.SENSATIONS.contains(step.item())) {
                reportSensations(holder, id);
            }
        }
    }

    /** Finishes a sitting of which the browser holds so many trials, if the server holds them too. */
    Progress finish(TaskLinks.Holder holder, UUID id, int trialCount) {
        ParticipantView person = lock(holder);
        Design design = design(person);
        Runs.Run run = own(holder, id);
        if (run.finishedAt() == null) {
            List<Trial> trials = runs.trials(id);
            Set<Integer> stored = trials.stream().map(Trial::number).collect(Collectors.toSet());
            List<Step> steps = runs.steps(id);
            if (trials.size() < trialCount
                    || IntStream.range(0, steps.size())
                            .anyMatch(i -> !steps.get(i).mayBeSkipped() && !stored.contains(i))) {
                throw Refusals.conflict("Some trials have not arrived.");
            }
            close(person, design, run);
        }
        return next(holder, design).progress();
    }

    /** Marks the sitting finished, makes any split that it decides, and scores it. */
    void close(ParticipantView person, Design design, Runs.Run run) {
        runs.finish(run.id());
        Design.Task task = design.task(run.spec().name()).orElseThrow();
        Round round = Round.of(design, task, run.sitting()).orElseThrow();
        if (round.before().equals(Optional.of(run.sitting()))) {
            materials.split(person, round, runs.trials(run.id()));
        }
        // A split gives conditions to the items of other tasks too.
        runs.of(person.id()).stream()
                .map(other -> other.spec().name())
                .distinct()
                .flatMap(name -> design.task(name).stream())
                .filter(other -> other.equals(task) || other.kind() == Design.TaskKind.SOUND_ITEM)
                .forEach(other -> runs.score(person.id(), design, other));
    }

    byte[] file(TaskLinks.Holder holder, String sha256) {
        return materials.file(holder.participantId(), sha256);
    }

    private record Next(Progress progress, Programme.@Nullable Entry entry) {}

    private Next next(TaskLinks.Holder holder, Design design) {
        Programme programme = design.visit(holder.visit())
                .map(visit -> Programme.of(design, visit))
                .orElse(null);
        if (programme == null) {
            return new Next(new Progress(Stand.OVER, null, 0, 0), null);
        }
        boolean morning =
                programme.spansSleep() && links.isMorning(holder.participantId(), holder.bookingId(), holder.visit());
        List<Programme.Entry> part = programme.part(morning);
        List<Runs.Run> done = runs.of(holder.participantId()).stream()
                .filter(run -> run.finishedAt() != null)
                .toList();
        Programme.Entry entry = part.stream()
                .filter(each ->
                        Runs.among(done, each.task().name(), each.sitting()).isEmpty())
                .findFirst()
                .orElse(null);
        Instant now = Instant.now();
        Stand stand = Stand.READY;
        if (entry == null && (morning || !programme.spansSleep())) {
            stand = Stand.DONE;
        } else if (now.isAfter(holder.endsAt().plus(TaskLinks.MARGIN))) {
            stand = Stand.OVER;
        } else if (now.isBefore(holder.startsAt().minus(TaskLinks.MARGIN))) {
            stand = Stand.EARLY;
        } else if (entry == null) {
            stand = Stand.SLEEP;
        }
        return entry != null && stand == Stand.READY
                ? new Next(new Progress(stand, entry.task().name(), part.indexOf(entry) + 1, part.size()), entry)
                : new Next(new Progress(stand, null, 0, 0), null);
    }

    UUID plan(ParticipantView person, Design design, Programme.Entry entry) {
        try {
            Design.Task spec = setups.task(person, entry.round());
            List<Item> items = materials
                    .obtain(person, Tasks.source(design, entry.round()))
                    .forBrowser();
            List<Step> steps = Tasks.steps(
                    spec,
                    entry.round(),
                    entry.sitting(),
                    items,
                    setups.seed(
                            person,
                            spec.name(),
                            entry.sitting().visit(),
                            entry.sitting().phase()));
            UUID id = runs.add(person.id(), spec, entry.round(), entry.sitting(), Map.of(), null);
            runs.plan(id, steps);
            return id;
        } catch (BadInputException mistake) {
            // Its words may name conditions. Staff get them when they make a link.
            throw new BadInputException(
                    "This task is not set up yet. Please ask the study team for a new link.", mistake);
        }
    }

    /** A rating of 7 or more bars current at once, even if the other questions are never answered. */
    private void reportSensations(TaskLinks.Holder holder, UUID run) {
        Map<String, Integer> rated = new HashMap<>();
        for (Trial trial : runs.trials(run)) {
            if (Tasks.SENSATIONS.contains(trial.item())
                    && trial.response() != null
                    && trial.response().matches("\\d|10")) {
                rated.put(trial.item(), Integer.valueOf(trial.response()));
            }
        }
        boolean whole = rated.size() == Tasks.SENSATIONS.size();
        if (whole
                || (rated.values().stream().anyMatch(SafetyReports::bars)
                        && !participants.unchecked(holder.participantId()).currentBarred())) {
            safety.rateUnchecked(
                    holder.participantId(),
                    new SafetyReports.Rating(
                            rated.getOrDefault("itching", 0),
                            rated.getOrDefault("heat", 0),
                            rated.getOrDefault("tingling", 0),
                            null,
                            whole ? "the participant" : "the participant, before answering all three"));
        }
    }

    private static String label(Step step) {
        return Stream.concat(
                        Stream.of(step.item()),
                        new TreeMap<>(step.levels())
                                .entrySet().stream().map(level -> level.getKey() + "=" + level.getValue()))
                .collect(Collectors.joining(" "));
    }

    private Runs.Run own(TaskLinks.Holder holder, UUID id) {
        return runs.find(id)
                .filter(run -> run.participantId().equals(holder.participantId())
                        && run.sitting().visit().equals(holder.visit()))
                .orElseThrow(
                        () -> new ResponseStatusException(HttpStatus.GONE, "The study team has restarted this task."));
    }

    /** In the order in which staff's changes lock: the study, then the participant. */
    private ParticipantView lock(TaskLinks.Holder holder) {
        ParticipantView person = participants.unchecked(holder.participantId());
        sql.sql("select 1 from study where id = ? for key share")
                .param(person.studyId())
                .query()
                .listOfRows();
        sql.sql("select 1 from participant where id = ? for no key update")
                .param(person.id())
                .query()
                .listOfRows();
        design(person);
        return person;
    }

    private Design design(ParticipantView person) {
        StudyDesign study = designs.unchecked(person.studyId());
        if (study.lockedAt() != null) {
            throw new ResponseStatusException(HttpStatus.NOT_FOUND, "This study has ended.");
        }
        return study.design();
    }
}
