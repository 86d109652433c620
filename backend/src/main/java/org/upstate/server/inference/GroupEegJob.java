package org.upstate.server.inference;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.DoubleConsumer;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.BadInputException;
import org.upstate.core.inference.AnalysisPlan;
import org.upstate.core.inference.Answer;
import org.upstate.core.inference.GroupEeg;
import org.upstate.core.inference.NightMap;
import org.upstate.core.link.Link;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.analysis.Provenance;
import org.upstate.server.analysis.StoredReports;
import org.upstate.server.jobs.JobKind;
import org.upstate.server.web.Software;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Answers a plan's EEG questions in the background, since that reads every night's maps, and keeps the answers. */
@Component
class GroupEegJob implements JobKind {
    static final String NAME = "group-eeg";

    private static final int FORMAT = 1;

    /** Answers, with a hash of what they were made from. */
    record Stored(String inputs, String softwareVersion, Instant computedAt, List<Answer> answers) {}

    private final JdbcClient sql;
    private final Accounts accounts;
    private final StudyData data;
    private final Plans plans;
    private final StoredReports reports;

    GroupEegJob(JdbcClient sql, Accounts accounts, StudyData data, Plans plans, StoredReports reports) {
        this.sql = sql;
        this.accounts = accounts;
        this.data = data;
        this.plans = plans;
        this.reports = reports;
    }

    @Override
    public String name() {
        return NAME;
    }

    /** The job reads as this viewer, whose rights are checked again when it runs. */
    void askedBy(Viewer viewer, UUID study) {
        sql.sql(
                        "insert into group_eeg (study_id, format, asked_by) values (?, ?, ?) on conflict (study_id) do update set asked_by = excluded.asked_by")
                .params(study, FORMAT, viewer.username())
                .update();
    }

    Optional<Stored> stored(UUID study) {
        return sql.sql("select * from group_eeg where study_id = ? and answers is not null")
                .param(study)
                .query((row, number) -> new Stored(
                        row.getString("inputs"),
                        row.getString("software_version"),
                        row.getTimestamp("computed_at").toInstant(),
                        List.of(Link.decode(row.getString("answers"), Answer[].class))))
                .optional();
    }

    String inputs(AnalysisPlan plan, StudyData.Snapshot snapshot) {
        List<Instant> analysed = snapshot.nights().stream()
                .map(night -> reports.provenance(night.session())
                        .map(Provenance::computedAt)
                        .orElse(Instant.EPOCH))
                .toList();
        return Secrets.hash(JsonMapper.shared()
                .writer()
                .with(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
                .writeValueAsString(List.of(
                        plan.eeg(),
                        plan.rules(),
                        plan.designRules(),
                        plan.keepsWithdrawn(),
                        snapshot.members(),
                        snapshot.observations(),
                        snapshot.nights(),
                        analysed)));
    }

    @Override
    public void run(String subject, DoubleConsumer progress) {
        UUID study = UUID.fromString(subject);
        Viewer viewer = sql.sql("select asked_by from group_eeg where study_id = ?")
                .param(study)
                .query(String.class)
                .optional()
                .flatMap(accounts::viewer)
                .orElseThrow();
        StudyData.Snapshot snapshot = data.of(viewer, study);
        if (snapshot.blinded() || !snapshot.whole()) {
            throw new BadInputException(viewer.username() + " may no longer see the whole study unblinded.");
        }
        AnalysisPlan plan = plans.get(viewer, study, null).plan();
        String inputs = inputs(plan, snapshot);
        List<Answer> answers = new ArrayList<>();
        // A question at a time, so that only its maps are held.
        for (AnalysisPlan.EegQuestion question : plan.eeg()) {
            List<NightMap> maps = new ArrayList<>();
            for (int index = 0; index < snapshot.nights().size(); index++) {
                progress.accept(
                        (answers.size() + 0.8 * index / snapshot.nights().size())
                                / plan.eeg().size());
                StudyData.Night night = snapshot.nights().get(index);
                reports.report(night.session()).stream()
                        .flatMap(report -> report.grids().stream())
                        .map(grid -> new NightMap(night.participant(), night.context(), night.excluded(), grid))
                        .filter(map -> map.serves(question))
                        .forEach(maps::add);
            }
            answers.add(GroupEeg.answer(plan, question, snapshot.members(), snapshot.observations(), maps));
        }
        sql.sql(
                        "update group_eeg set format = ?, inputs = ?, software_version = ?, computed_at = now(), answers = ?::json where study_id = ?")
                .params(FORMAT, inputs, Software.version(), Link.encode(answers), study)
                .update();
    }
}
