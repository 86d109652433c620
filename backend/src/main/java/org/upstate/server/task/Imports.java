package org.upstate.server.task;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import org.upstate.core.design.Design;
import org.upstate.core.link.Link;
import org.upstate.core.table.Table;
import org.upstate.core.task.Round;
import org.upstate.core.task.Tasks;
import org.upstate.core.task.Trial;
import org.upstate.core.trials.Mapping;
import org.upstate.core.trials.Reading;
import org.upstate.core.trials.TrialFile;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** Results from other software: a file is uploaded, read through a mapping, and imported whole or not at all. */
@Service
@Transactional
public class Imports {
    private static final int MOST_VALUES = 60;
    private static final int PREVIEWED_TRIALS = 8;

    /** A column of an uploaded file. The values are its first different ones, and the unit is given where the file tells it. */
    public record FileColumn(
            String name,
            List<String> values,
            boolean moreValues,
            @Nullable String unit) {}

    /** An uploaded file, with the mapping that was last used for this task on a file like it. */
    public record Uploaded(
            UUID id,
            String name,
            TrialFile.Format format,
            int rows,
            List<FileColumn> columns,
            @Nullable Mapping saved) {}

    /**
     * How to read an uploaded file.
     *
     * @param mapping null for the saved one
     * @param reason needed to replace sittings that have other results
     * @param commit false for a preview
     */
    public record ImportOrder(
            @Nullable String task,
            @Nullable Mapping mapping,
            @Nullable String participant,
            @Nullable String visit,
            @Nullable String phase,
            @Nullable String reason,
            @Nullable Boolean commit) {}

    /** What an import does to a sitting. */
    public enum Effect {
        NEW,
        UNCHANGED,
        REPLACES
    }

    /** One sitting in a file. */
    public record ImportedSitting(String participant, String visit, Design.Phase phase, int trials, Effect effect) {}

    /** What an import did, or would do. */
    public record ImportReport(
            boolean committed,
            List<ImportedSitting> sittings,
            Map<String, String> units,
            List<Trial> firstTrials,
            List<String> notes,
            List<String> mistakes) {}

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record StoredFile(UUID id, UUID studyId, String name, String sha256, byte[] content) {}

    private final JdbcClient sql;
    private final Designs designs;
    private final Participants participants;
    private final Setups setups;
    private final Runs runs;
    private final Audit audit;

    Imports(JdbcClient sql, Designs designs, Participants participants, Setups setups, Runs runs, Audit audit) {
        this.sql = sql;
        this.designs = designs;
        this.participants = participants;
        this.setups = setups;
        this.runs = runs;
        this.audit = audit;
    }

    public Uploaded upload(
            Viewer viewer, UUID studyId, @Nullable String task, @Nullable String typedName, byte[] bytes) {
        StudyDesign study = designs.getOpen(viewer, Permission.RUN_TASKS, studyId);
        String name = Refusals.name(
                typedName == null ? null : typedName.substring(Math.max(0, typedName.length() - 80)), "file's name");
        Mapping saved = saved(studyId, task(study, task), name, bytes);
        TrialFile file = TrialFile.read(name, bytes, saved == null ? List.of() : saved.columns());
        sql.sql(
                        "delete from result_file f where uploaded_at < now() - interval '1 day' and not exists (select from result_import where file_id = f.id)")
                .update();
        UUID id = sql.sql(
                        "insert into result_file (study_id, name, sha256, content, uploaded_by) values (?, ?, ?, ?, ?) returning id")
                .params(studyId, name, Sha256.of(bytes), bytes, viewer.username())
                .query(UUID.class)
                .single();
        List<Table.Row> rows = file.table().rows();
        return new Uploaded(
                id,
                name,
                file.format(),
                rows.size(),
                file.table().columns().stream()
                        .filter(column -> !column.isEmpty())
                        .distinct()
                        .map(column -> column(file, rows, column))
                        .toList(),
                saved);
    }

    /** Only whoever uploaded the file can read it so. A commit with any mistake is refused, and names them. */
    public ImportReport read(Viewer viewer, UUID studyId, UUID fileId, ImportOrder order) {
        StudyDesign study = designs.getAlone(viewer, Permission.RUN_TASKS, studyId);
        Design.Task task = task(study, order.task());
        StoredFile file = sql.sql("select * from result_file where id = ? and study_id = ? and uploaded_by = ?")
                .params(fileId, studyId, viewer.username())
                .query(StoredFile.class)
                .optional()
                .orElseThrow(() -> Refusals.notFound("upload"));
        Mapping mapping = order.mapping() != null ? order.mapping() : saved(studyId, task, file.name(), file.content());
        if (mapping == null) {
            throw new BadInputException(
                    file.name() + ": no saved mapping of " + task.name() + " fits its columns; give one.");
        }
        Map<String, UUID> people = new HashMap<>();
        sql.sql("select code, id from participant p where study_id = ? and "
                        + viewer.maySql(Permission.RUN_TASKS, "p.site_id", "p.study_id"))
                .param(studyId)
                .query(row -> {
                    people.put(row.getString(1), row.getObject(2, UUID.class));
                });
        Reading reading = Reading.of(
                TrialFile.read(file.name(), file.content(), mapping.columns()),
                mapping,
                task,
                new Reading.Whose(order.participant(), order.visit(), order.phase()),
                people.keySet());
        List<Runs.Run> standing = runs.ofStudy(studyId).stream()
                .filter(run -> run.spec().name().equals(task.name()))
                .toList();
        List<Placed> placed = reading.batches().stream()
                .map(batch -> place(
                        batch, Objects.requireNonNull(people.get(batch.participant())), standing, reading.units()))
                .toList();
        List<String> mistakes = new ArrayList<>(reading.mistakes());
        mistakes.addAll(clashingUnits(file.name(), reading.units(), standing, placed));
        boolean commit = Boolean.TRUE.equals(order.commit());
        if (commit && !mistakes.isEmpty()) {
            throw new BadInputException("Nothing was imported.\n" + String.join("\n", mistakes));
        }
        if (commit && placed.stream().anyMatch(each -> each.effect() != Effect.UNCHANGED)) {
            store(viewer, study, task, file, mapping, reading.units(), placed, order.reason());
        }
        return new ImportReport(
                commit,
                placed.stream()
                        .map(each -> new ImportedSitting(
                                each.batch().participant(),
                                each.batch().sitting().visit(),
                                each.batch().sitting().phase(),
                                each.batch().trials().size(),
                                each.effect()))
                        .toList(),
                reading.units(),
                reading.batches().stream()
                        .flatMap(batch -> batch.trials().stream())
                        .limit(PREVIEWED_TRIALS)
                        .toList(),
                reading.notes(),
                mistakes);
    }

    private record Placed(Reading.Batch batch, UUID participant, Runs.@Nullable Run earlier, Effect effect) {}

    private Placed place(Reading.Batch batch, UUID participant, List<Runs.Run> standing, Map<String, String> units) {
        Runs.Run earlier = standing.stream()
                .filter(run ->
                        run.participantId().equals(participant) && run.sitting().equals(batch.sitting()))
                .findFirst()
                .orElse(null);
        if (earlier == null) {
            return new Placed(batch, participant, null, Effect.NEW);
        }
        boolean same = earlier.units().equals(units)
                && content(runs.trials(earlier.id())).equals(content(batch.trials()));
        return new Placed(batch, participant, earlier, same ? Effect.UNCHANGED : Effect.REPLACES);
    }

    /** The trials apart from their lines and their order, which change when a file grows or is sorted. */
    private static Map<Trial, Long> content(List<Trial> trials) {
        return trials.stream()
                .map(trial ->
                        new Trial(0, trial.block(), trial.item(), trial.levels(), trial.response(), trial.values()))
                .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    }

    private static List<String> clashingUnits(
            String file, Map<String, String> units, List<Runs.Run> standing, List<Placed> placed) {
        return standing.stream()
                .filter(run -> placed.stream().noneMatch(each -> run.equals(each.earlier())))
                .flatMap(run -> run.units().entrySet().stream())
                .filter(earlier -> !earlier.getValue().equals(units.getOrDefault(earlier.getKey(), earlier.getValue())))
                .map(earlier -> file + ", header: " + earlier.getKey() + " is in " + units.get(earlier.getKey())
                        + ", but earlier results have it in " + earlier.getValue())
                .distinct()
                .toList();
    }

    private void store(
            Viewer viewer,
            StudyDesign study,
            Design.Task task,
            StoredFile file,
            Mapping mapping,
            Map<String, String> units,
            List<Placed> placed,
            @Nullable String reason) {
        UUID id = UUID.randomUUID();
        sql.sql("insert into result_import values (?, ?, ?, ?, ?, ?, ?, ?::jsonb, ?)")
                .params(
                        id,
                        study.id(),
                        file.id(),
                        file.name(),
                        file.sha256(),
                        task.name(),
                        Runs.FORMAT,
                        Link.encode(mapping),
                        viewer.username())
                .update();
        Set<UUID> changed = new HashSet<>();
        for (Placed each : placed.stream()
                .filter(some -> some.effect() != Effect.UNCHANGED)
                .toList()) {
            Design.Sitting sitting = each.batch().sitting();
            ParticipantView person = participants.get(viewer, Permission.RUN_TASKS, each.participant());
            if (each.earlier() != null) {
                if (reason == null || reason.isBlank() || !viewer.may(Permission.ENROL, person.siteId(), study.id())) {
                    throw Refusals.conflict(
                            "Nothing was imported: " + person.code() + " has other results at " + sitting.visit() + " ("
                                    + sitting.phase().words() + "). Replacing them needs a coordinator and a reason.");
                }
                audit.because(reason);
                runs.setAside(each.earlier().id());
            }
            Round round = Round.of(study.design(), task, sitting).orElseThrow();
            UUID run = runs.add(person.id(), setups.task(person, round), round, sitting, units, id);
            runs.store(run, each.batch().trials());
            runs.finish(run);
            changed.add(person.id());
        }
        changed.forEach(participant -> runs.score(participant, study.design(), task));
    }

    private @Nullable Mapping saved(UUID study, Design.Task task, String name, byte[] bytes) {
        return sql
                .sql(
                        "select mapping from result_import where study_id = ? and task = ? group by mapping order by max(imported_at) desc limit 5")
                .params(study, task.name())
                .query((row, number) -> Link.decode(row.getString(1), Mapping.class))
                .list()
                .stream()
                .filter(mapping -> mapping.columns().stream()
                        .allMatch(TrialFile.read(name, bytes, mapping.columns()).table()::has))
                .findFirst()
                .orElse(null);
    }

    private static FileColumn column(TrialFile file, List<Table.Row> rows, String name) {
        List<String> values;
        try {
            values = rows.stream()
                    .map(row -> row.optional(name))
                    .filter(Objects::nonNull)
                    .distinct()
                    .limit(MOST_VALUES + 1)
                    .toList();
        } catch (BadInputException unreadable) {
            // It is named if a mapping uses the column, and does no harm otherwise.
            values = List.of();
        }
        return new FileColumn(
                name,
                values.stream()
                        .limit(MOST_VALUES)
                        .map(value -> value.substring(0, Math.min(80, value.length())))
                        .toList(),
                values.size() > MOST_VALUES,
                file.unitOf(name));
    }

    private static Design.Task task(StudyDesign study, @Nullable String name) {
        return study.design()
                .task(String.valueOf(name))
                .filter(task -> Tasks.importNeeds(task) != null)
                .orElseThrow(() -> new BadInputException("Name a task that takes imports; this study has: "
                        + study.design().tasks().stream()
                                .filter(task -> Tasks.importNeeds(task) != null)
                                .map(Design.Task::name)
                                .collect(Collectors.collectingAndThen(
                                        Collectors.joining(", "), all -> all.isEmpty() ? "none" : all))
                        + "."));
    }
}
