package org.upstate.server.task;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.design.Design;
import org.upstate.core.link.Link;
import org.upstate.core.task.Item;
import org.upstate.core.task.Round;
import org.upstate.core.task.Score;
import org.upstate.core.task.Step;
import org.upstate.core.task.Tasks;
import org.upstate.core.task.Trial;
import org.upstate.server.web.Software;

/** The tables of sittings, their trials and their scores. It checks no access. */
@Component
class Runs {
    static final int FORMAT = 1;

    /**
     * How a sitting went.
     *
     * @param unfocused the trials during which the window lost the focus
     * @param resumed how often the page was opened again in mid-sitting
     */
    record Quality(int trials, int droppedFrames, int unfocused, int resumed) {}

    /** A sitting that stands. The spec is the task as it was when the sitting began. */
    record Run(
            UUID id,
            UUID participantId,
            Design.Task spec,
            Design.Sitting sitting,
            Map<String, String> units,
            @Nullable UUID importId,
            List<String> browsers,
            @Nullable Quality quality,
            @Nullable Instant finishedAt) {}

    private record Units(Map<String, String> units) {}

    private final JdbcClient sql;
    private final Materials materials;

    Runs(JdbcClient sql, Materials materials) {
        this.sql = sql;
        this.materials = materials;
    }

    Optional<Run> find(UUID id) {
        return where("r.id = ?", id).stream().findFirst();
    }

    List<Run> of(UUID participant) {
        return where("r.participant_id = ?", participant);
    }

    List<Run> ofStudy(UUID study) {
        return where("r.participant_id in (select id from participant where study_id = ?)", study);
    }

    static Optional<Run> among(List<Run> runs, String task, Design.Sitting sitting) {
        return runs.stream()
                .filter(run -> run.spec().name().equals(task) && run.sitting().equals(sitting))
                .findFirst();
    }

    UUID add(
            UUID participant,
            Design.Task spec,
            Round round,
            Design.Sitting sitting,
            Map<String, String> units,
            @Nullable UUID importId) {
        UUID id = UUID.randomUUID();
        sql.sql("""
                insert into task_run (id, participant_id, task, visit, phase, night, format, spec, units, import_id)
                values (?, ?, ?, ?, ?, ?, ?, ?::jsonb, ?::jsonb, ?)""")
                .params(Arrays.asList(
                        id,
                        participant,
                        spec.name(),
                        sitting.visit(),
                        sitting.phase().name(),
                        round.nightName(),
                        FORMAT,
                        Link.encode(spec),
                        Link.encode(new Units(units)),
                        importId))
                .update();
        return id;
    }

    void plan(UUID run, List<Step> steps) {
        sql.sql(
                        "insert into task_step select ?, place - 1, step from jsonb_array_elements(?::jsonb) with ordinality as each(step, place)")
                .params(run, Link.encode(steps))
                .update();
    }

    List<Step> steps(UUID run) {
        return decoded("select step from task_step where run_id = ? order by number", Step.class, run);
    }

    Optional<Step> step(UUID run, int number) {
        return decoded("select step from task_step where run_id = ? and number = ?", Step.class, run, number).stream()
                .findFirst();
    }

    /** Whether it was new. The first answer to a step stands. */
    boolean store(UUID run, Trial trial, Answer answer) {
        return sql.sql("insert into task_trial values (?, ?, ?::jsonb, ?::jsonb) on conflict do nothing")
                        .params(run, trial.number(), Link.encode(trial), Link.encode(answer))
                        .update()
                > 0;
    }

    void store(UUID run, List<Trial> trials) {
        sql.sql(
                        "insert into task_trial select ?, (trial ->> 'number')::integer, trial from jsonb_array_elements(?::jsonb) trial")
                .params(run, Link.encode(trials))
                .update();
    }

    List<Trial> trials(UUID run) {
        return decoded("select trial from task_trial where run_id = ? order by number", Trial.class, run);
    }

    List<Answer> answers(UUID run) {
        return decoded(
                "select answer from task_trial where run_id = ? and answer is not null order by number",
                Answer.class,
                run);
    }

    int count(UUID run) {
        return sql.sql("select count(*) from task_trial where run_id = ?")
                .param(run)
                .query(Integer.class)
                .single();
    }

    void noteBrowser(UUID run, String browser) {
        sql.sql(
                        "update task_run set browsers = browsers || :it::text where id = :id and :it <> all (browsers) and cardinality(browsers) < 10")
                .param("it", browser)
                .param("id", run)
                .update();
    }

    void finish(UUID run) {
        List<Answer> answers = answers(run);
        Quality quality = new Quality(
                count(run),
                answers.stream()
                        .mapToInt(answer -> answer.timing().droppedFrames())
                        .sum(),
                (int) answers.stream()
                        .filter(answer -> answer.timing().lostFocus())
                        .count(),
                (int) answers.stream()
                        .filter(answer -> answer.timing().resumed())
                        .count());
        sql.sql("update task_run set finished_at = now(), quality = ?::jsonb where id = ?")
                .params(Link.encode(quality), run)
                .update();
    }

    /** Its trials are kept, and no longer count. */
    void setAside(UUID run) {
        sql.sql("update task_run set voided_at = now() where id = ?").param(run).update();
    }

    /** Works out all of a participant's scores in this task again. */
    void score(UUID participant, Design design, Design.Task task) {
        List<Run> runs = of(participant);
        List<Score> scores = new ArrayList<>();
        for (Round round : Round.all(design, task)) {
            List<Tasks.Finished> finished = round.sittings().stream()
                    .flatMap(sitting -> among(runs, task.name(), sitting).stream())
                    .filter(run -> run.finishedAt() != null)
                    .map(run -> new Tasks.Finished(run.spec(), run.sitting(), trials(run.id()), run.units()))
                    .toList();
            List<Item> items = materials
                    .find(participant, Tasks.source(design, round))
                    .map(Materials.Material::items)
                    .orElse(List.of());
            scores.addAll(Tasks.score(round, items, finished));
        }
        sql.sql("""
                insert into task_score values (?, ?, ?, ?, ?::jsonb) on conflict (participant_id, task) do update
                set format = excluded.format, software_version = excluded.software_version, scores = excluded.scores""")
                .params(participant, task.name(), FORMAT, Software.version(), Link.encode(scores))
                .update();
    }

    /** The stored scores of everyone in the study, or of one participant. */
    Map<UUID, List<Score>> scores(UUID study, String task, @Nullable UUID participant) {
        Map<UUID, List<Score>> scores = new HashMap<>();
        sql.sql("""
                select p.id, s.scores from task_score s join participant p on p.id = s.participant_id
                where p.study_id = :study and s.task = :task and p.id = coalesce(:person::uuid, p.id)""")
                .param("study", study)
                .param("task", task)
                .param("person", participant)
                .query(row -> {
                    scores.put(row.getObject(1, UUID.class), List.of(Link.decode(row.getString(2), Score[].class)));
                });
        return scores;
    }

    private <T> List<T> decoded(String query, Class<T> type, Object... parameters) {
        return sql.sql(query)
                .params(parameters)
                .query((row, number) -> Link.decode(row.getString(1), type))
                .list();
    }

    private List<Run> where(String condition, UUID value) {
        return sql.sql("select * from task_run r where r.voided_at is null and " + condition)
                .param(value)
                .query((row, number) -> new Run(
                        row.getObject("id", UUID.class),
                        row.getObject("participant_id", UUID.class),
                        Link.decode(row.getString("spec"), Design.Task.class),
                        new Design.Sitting(row.getString("visit"), Design.Phase.valueOf(row.getString("phase"))),
                        Link.decode(row.getString("units"), Units.class).units(),
                        row.getObject("import_id", UUID.class),
                        List.of((String[]) row.getArray("browsers").getArray()),
                        row.getString("quality") == null ? null : Link.decode(row.getString("quality"), Quality.class),
                        row.getTimestamp("finished_at") == null
                                ? null
                                : row.getTimestamp("finished_at").toInstant()))
                .list();
    }
}
