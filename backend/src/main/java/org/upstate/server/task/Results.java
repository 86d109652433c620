package org.upstate.server.task;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.design.Design;
import org.upstate.core.task.Round;
import org.upstate.core.task.Score;
import org.upstate.core.task.Tasks;
import org.upstate.core.task.Trial;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** Reads scores, sittings and inclusion. It is the one place where a blinded viewer's share of them is cut out. */
@Service
@Transactional
public class Results {
    /** A stored trial, with what the browser sent. */
    record StoredTrial(Trial trial, @Nullable Answer answer) {}

    private final JdbcClient sql;
    private final Designs designs;
    private final Participants participants;
    private final Allocations allocations;
    private final Materials materials;
    private final Runs runs;
    private final Nights nights;

    Results(
            JdbcClient sql,
            Designs designs,
            Participants participants,
            Allocations allocations,
            Materials materials,
            Runs runs,
            Nights nights) {
        this.sql = sql;
        this.designs = designs;
        this.participants = participants;
        this.allocations = allocations;
        this.materials = materials;
        this.runs = runs;
        this.nights = nights;
    }

    /** Of everyone at the viewer's sites who has consented or has results; in one task, or in all. */
    public TaskResults ofStudy(Viewer viewer, UUID studyId, @Nullable String task) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, studyId);
        List<Design.Task> tasks = task == null
                ? study.design().tasks()
                : List.of(study.design().task(task).orElseThrow(() -> Refusals.notFound("task")));
        return new Reader(viewer, study, null).read(people(viewer, studyId), tasks, true);
    }

    public TaskResults ofParticipant(Viewer viewer, UUID id) {
        ParticipantView person = participants.get(viewer, Permission.WATCH, id);
        StudyDesign study = designs.unchecked(person.studyId());
        return new Reader(viewer, study, id)
                .read(List.of(person), study.design().tasks(), true);
    }

    /** As {@link #ofStudy}, with no scores. */
    TaskResults progress(Viewer viewer, UUID studyId) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, studyId);
        return new Reader(viewer, study, null)
                .read(people(viewer, studyId), study.design().tasks(), false);
    }

    List<StoredTrial> trials(Viewer viewer, UUID runId) {
        Runs.Run run = runs.find(runId).orElseThrow(() -> Refusals.notFound("sitting"));
        ParticipantView person = participants.get(viewer, Permission.WATCH, run.participantId());
        boolean hidden = run.importId() != null && designs.blinds(viewer, person.siteId(), person.studyId());
        Map<Integer, Answer> answers =
                runs.answers(runId).stream().collect(Collectors.toMap(Answer::step, Function.identity()));
        return runs.trials(runId).stream()
                .map(trial -> new StoredTrial(
                        hidden
                                ? new Trial(
                                        trial.number(),
                                        trial.block(),
                                        trial.item(),
                                        Map.of(),
                                        trial.response(),
                                        trial.values())
                                : trial,
                        answers.get(trial.number())))
                .toList();
    }

    private List<ParticipantView> people(Viewer viewer, UUID study) {
        return sql
                .sql("""
                select id from participant p where study_id = ? and %s
                and ((consented_to is not null and left_as is null) or exists (select from task_run where participant_id = p.id and voided_at is null))
                order by lower(code)""".formatted(viewer.maySql(Permission.WATCH, "p.site_id", "p.study_id")))
                .param(study)
                .query((row, number) -> row.getObject(1, UUID.class))
                .list()
                .stream()
                .map(participants::unchecked)
                .toList();
    }

    /** One reading, which judges each night once. */
    private final class Reader {
        private final Viewer viewer;
        private final StudyDesign study;
        private final Design design;
        private final @Nullable UUID only;
        private final Map<UUID, Map<String, TaskResults.NightVerdict>> verdicts = new HashMap<>();

        Reader(Viewer viewer, StudyDesign study, @Nullable UUID only) {
            this.viewer = viewer;
            this.study = study;
            this.design = study.design();
            this.only = only;
        }

        TaskResults read(List<ParticipantView> people, List<Design.Task> tasks, boolean withScores) {
            Map<UUID, List<Runs.Run>> standing = (only == null ? runs.ofStudy(study.id()) : runs.of(only))
                    .stream().collect(Collectors.groupingBy(Runs.Run::participantId));
            List<TaskResults.ScoreRow> scores = new ArrayList<>();
            for (Design.Task task : withScores ? tasks : List.<Design.Task>of()) {
                Map<UUID, List<Score>> stored =
                        runs.scores(study.id(), task.name(), Tasks.isPooled(task) ? null : only);
                UnaryOperator<List<Score>> pool = Tasks.pool(task, Tasks.isPooled(task) ? counting(stored) : List.of());
                for (ParticipantView person : people) {
                    List<Score> own = stored.getOrDefault(person.id(), List.of());
                    scores.addAll(rows(
                            person,
                            task,
                            Stream.concat(own.stream(), pool.apply(own).stream())
                                    .toList()));
                }
            }
            return new TaskResults(
                    scores,
                    people.stream()
                            .flatMap(person ->
                                    sittings(person, tasks, standing.getOrDefault(person.id(), List.of())).stream())
                            .toList(),
                    people.stream()
                            .flatMap(person -> verdicts(person.id()).values().stream())
                            .toList(),
                    people.stream().anyMatch(this::blinds));
        }

        /** Everyone's scores, at every site, less those of nights that are excluded. */
        private List<List<Score>> counting(Map<UUID, List<Score>> stored) {
            return new TreeMap<>(stored)
                    .entrySet().stream()
                            .map(each -> each.getValue().stream()
                                    .filter(score -> !Boolean.FALSE.equals(included(each.getKey(), score.night())))
                                    .toList())
                            .toList();
        }

        private List<TaskResults.ScoreRow> rows(ParticipantView person, Design.Task task, List<Score> scores) {
            List<TaskResults.ScoreRow> rows = new ArrayList<>();
            if (scores.isEmpty()) {
                return rows;
            }
            boolean blind = blinds(person);
            for (Round round : Round.all(design, task)) {
                Design.Visit night = round.night();
                String arm = blind || night == null || !night.runsArm()
                        ? null
                        : allocations.arm(viewer, person.id(), night.period()).orElse(null);
                Map<String, String> factors = allocations.levels(person.id(), Setups.period(round));
                Map<String, Integer> cues = blind ? Map.of() : cues(person, round);
                Boolean included = included(person.id(), round.nightName());
                scores.stream()
                        .filter(score -> score.night().equals(round.nightName()) && !(blind && betrays(task, score)))
                        .sorted(Comparator.comparing(
                                score -> round.sittings().indexOf(new Design.Sitting(score.visit(), score.phase()))))
                        .forEach(score -> rows.add(new TaskResults.ScoreRow(
                                person.id(),
                                person.code(),
                                person.site(),
                                task.name(),
                                score.night(),
                                score.visit(),
                                score.phase(),
                                score.measure(),
                                new TreeMap<>(score.levels()),
                                score.value(),
                                score.unit(),
                                score.count(),
                                score.missing(),
                                score.phase().followsSleep()
                                        ? cues.get(score.levels().getOrDefault(Score.ITEM, ""))
                                        : null,
                                arm,
                                factors,
                                included)));
            }
            return rows;
        }

        /** A benefit of cued items points to the arm, and an imported factor may simply be the arm. */
        private static boolean betrays(Design.Task task, Score score) {
            return task.kind() == null
                    ? !Set.of(Score.BLOCK).containsAll(score.levels().keySet())
                    : score.levels().containsKey(Score.CONDITION)
                            || score.levels().containsKey(Score.CONTRAST);
        }

        private Map<String, Integer> cues(ParticipantView person, Round round) {
            Map<String, Integer> byItem = new HashMap<>();
            materials
                    .find(person.id(), Tasks.source(design, round))
                    .ifPresent(material -> nights.cueCounts(person.id(), round.nightName())
                            .ifPresent(counts -> material.items().stream()
                                    .filter(item -> !item.sounds().isEmpty())
                                    .forEach(item -> byItem.put(
                                            item.name(),
                                            item.sounds().stream()
                                                    .mapToInt(sound -> counts.getOrDefault(sound, 0))
                                                    .sum()))));
            return byItem;
        }

        private List<TaskResults.SittingRow> sittings(
                ParticipantView person, List<Design.Task> tasks, List<Runs.Run> standing) {
            List<String> over = sql.sql(
                            "select visit from booking where participant_id = ? and cancelled_at is null and visit is not null and ends_at < now()")
                    .param(person.id())
                    .query((row, number) -> row.getString(1))
                    .list();
            List<TaskResults.SittingRow> rows = new ArrayList<>();
            for (Design.Task task : tasks) {
                List<Design.Sitting> planned = Round.all(design, task).stream()
                        .flatMap(round -> round.sittings().stream())
                        .toList();
                for (Design.Sitting sitting : planned) {
                    boolean overtaken = planned.subList(planned.indexOf(sitting), planned.size()).stream()
                            .flatMap(later -> Runs.among(standing, task.name(), later).stream())
                            .anyMatch(run -> run.finishedAt() != null);
                    rows.add(row(
                            person,
                            task,
                            sitting,
                            Runs.among(standing, task.name(), sitting).orElse(null),
                            overtaken || person.hasLeft() || over.contains(sitting.visit())));
                }
            }
            return rows;
        }

        private TaskResults.SittingRow row(
                ParticipantView person,
                Design.Task task,
                Design.Sitting sitting,
                Runs.@Nullable Run run,
                boolean late) {
            TaskResults.SittingState state = late ? TaskResults.SittingState.MISSING : TaskResults.SittingState.TO_COME;
            if (run == null) {
                return new TaskResults.SittingRow(
                        person.id(),
                        person.code(),
                        task.name(),
                        sitting.visit(),
                        sitting.phase(),
                        state,
                        null,
                        null,
                        false,
                        0,
                        0,
                        0,
                        0,
                        List.of());
            }
            if (run.finishedAt() != null) {
                state = TaskResults.SittingState.FINISHED;
            } else if (!late) {
                state = TaskResults.SittingState.STARTED;
            }
            Runs.Quality quality =
                    Objects.requireNonNullElseGet(run.quality(), () -> new Runs.Quality(runs.count(run.id()), 0, 0, 0));
            return new TaskResults.SittingRow(
                    person.id(),
                    person.code(),
                    task.name(),
                    sitting.visit(),
                    sitting.phase(),
                    state,
                    run.id(),
                    run.finishedAt(),
                    run.importId() != null,
                    quality.trials(),
                    quality.droppedFrames(),
                    quality.unfocused(),
                    quality.resumed(),
                    run.browsers());
        }

        private @Nullable Boolean included(UUID participant, String night) {
            TaskResults.NightVerdict verdict = verdicts(participant).get(night);
            return verdict == null ? null : verdict.included();
        }

        private Map<String, TaskResults.NightVerdict> verdicts(UUID participant) {
            return verdicts.computeIfAbsent(participant, id -> {
                ParticipantView person = participants.unchecked(id);
                Map<String, TaskResults.NightVerdict> byVisit = new LinkedHashMap<>();
                design.visits().stream()
                        .filter(Design.Visit::runsArm)
                        .forEach(night -> byVisit.put(night.name(), nights.judge(person, design, night)));
                return byVisit;
            });
        }

        private boolean blinds(ParticipantView person) {
            return designs.blinds(viewer, person.siteId(), study.id());
        }
    }
}
