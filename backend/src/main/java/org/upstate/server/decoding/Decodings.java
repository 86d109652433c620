package org.upstate.server.decoding;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.Sha256;
import org.upstate.core.link.Link;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.predictor.PredictorFile;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Report;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.inference.StudyData;
import org.upstate.server.jobs.JobStatus;
import org.upstate.server.jobs.Jobs;
import org.upstate.server.protocol.StudyProtocols;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** A study's runs of decoding. Each covers every site and betrays the arms, so it is only for those who may see both. */
@Service
@Transactional
class Decodings {
    /** Of the JSON in a row. */
    private static final int FORMAT = 1;

    /** A run, without its results. */
    record DecodingRun(
            UUID id, UUID studyId, String askedBy, Instant askedAt, DecodingChoices choices, JobStatus status) {}

    /** With a {@code closedBecause}, there is no menu and no run. */
    record StudyDecodings(
            @Nullable String closedBecause, @Nullable DecodingMenu menu, List<DecodingRun> runs) {}

    /** A run with what it has found so far. One that failed may have its participants. */
    record DecodingResult(
            DecodingRun run,
            List<Entrant> participants,
            @Nullable String softwareVersion,
            @Nullable Instant computedAt,
            @Nullable Report report,
            @Nullable TrainedPredictor predictor) {}

    /** The experimental predictor that a run trained. */
    record TrainedPredictor(String sha256, Predictor.Input input, Predictor.Training training) {}

    private final JdbcClient sql;
    private final Designs designs;
    private final StudyData data;
    private final StudyProtocols protocols;
    private final Jobs jobs;
    private final Audit audit;

    Decodings(JdbcClient sql, Designs designs, StudyData data, StudyProtocols protocols, Jobs jobs, Audit audit) {
        this.sql = sql;
        this.designs = designs;
        this.data = data;
        this.protocols = protocols;
        this.jobs = jobs;
        this.audit = audit;
    }

    StudyDecodings of(Viewer viewer, UUID studyId) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, studyId);
        return closed(viewer, study)
                .map(why -> new StudyDecodings(why, null, List.of()))
                .orElseGet(() -> new StudyDecodings(null, menu(viewer, study), runs("study_id", studyId)));
    }

    DecodingRun start(Viewer viewer, UUID studyId, NewDecoding asked) {
        StudyDesign study = requireOpen(viewer, Permission.ANALYSE, studyId);
        DecodingChoices choices = asked.from(menu(viewer, study));
        UUID id = UUID.randomUUID();
        sql.sql("insert into decoding (id, study_id, format, asked_by, choices) values (?, ?, ?, ?, ?::json)")
                .params(id, studyId, FORMAT, viewer.username(), Link.encode(choices))
                .update();
        audit.note(studyId, null, "Started decoding " + id);
        jobs.enqueue(DecodingJob.NAME, id.toString());
        return run(viewer, id);
    }

    DecodingRun run(Viewer viewer, UUID id) {
        DecodingRun run = unchecked(id);
        StudyDesign study = designs.unchecked(run.studyId());
        if (!Designs.may(viewer, Permission.WATCH, study)) {
            throw Refusals.notFound("decoding");
        }
        if (closed(viewer, study).isPresent()) {
            throw Refusals.forbidden();
        }
        return run;
    }

    DecodingResult result(Viewer viewer, UUID id) {
        DecodingRun run = run(viewer, id);
        if (designs.unchecked(run.studyId()).blind()) {
            audit.note(run.studyId(), null, "Looked at unblinded decoding before the lock");
        }
        return sql.sql("select * from decoding where id = ?")
                .param(id)
                .query((row, number) -> result(run, row))
                .single();
    }

    /** The same, noted in the trail as leaving the server. */
    DecodingResult export(Viewer viewer, UUID id, String file) {
        DecodingResult result = result(viewer, id);
        audit.note(result.run().studyId(), null, "Exported " + file + " of decoding " + id);
        return result;
    }

    byte[] predictor(Viewer viewer, UUID id) {
        run(viewer, id);
        return sql.sql("select predictor from decoding where id = ? and predictor is not null")
                .param(id)
                .query((row, number) -> row.getBytes(1))
                .optional()
                .orElseThrow(() -> Refusals.conflict("This run has trained no predictor."));
    }

    /** The study, if the viewer may do this in it and may see its decoding. */
    StudyDesign requireOpen(Viewer viewer, Permission permission, UUID studyId) {
        StudyDesign study = designs.get(viewer, permission, studyId);
        closed(viewer, study).ifPresent(why -> {
            throw Refusals.conflict(why);
        });
        return study;
    }

    DecodingRun unchecked(UUID id) {
        return runs("id", id).stream().findFirst().orElseThrow(() -> Refusals.notFound("decoding"));
    }

    private Optional<String> closed(Viewer viewer, StudyDesign study) {
        if (!Designs.mayAtEverySite(viewer, Permission.WATCH, study)) {
            return Optional.of("Decoding covers every site, so it needs a role at each.");
        }
        return study.sites().stream().anyMatch(site -> designs.blinds(viewer, site.id(), study.id()))
                ? Optional.of("Decoding would betray the arms, so it waits for the unblinding.")
                : Optional.empty();
    }

    private DecodingMenu menu(Viewer viewer, StudyDesign study) {
        boolean cuesInRem = study.design().arms().stream()
                .flatMap(arm -> protocols.newest(study.id(), arm.protocol()).stream())
                .map(version -> protocols.parse(study.id(), version.name(), version.yaml(), List.of()))
                .anyMatch(protocol -> protocol.gate().stages().equals(Set.of(Stage.R)));
        return DecodingMenu.of(study.design(), data.of(viewer, study.id()).observations(), cuesInRem);
    }

    private List<DecodingRun> runs(String column, UUID value) {
        return sql.sql("select id, study_id, asked_by, asked_at, choices from decoding where " + column
                        + " = ? order by asked_at desc")
                .param(value)
                .query((row, number) -> new DecodingRun(
                        row.getObject("id", UUID.class),
                        row.getObject("study_id", UUID.class),
                        row.getString("asked_by"),
                        row.getTimestamp("asked_at").toInstant(),
                        Link.decode(row.getString("choices"), DecodingChoices.class),
                        jobs.status(DecodingJob.NAME, row.getString("id")).orElseThrow()))
                .list();
    }

    private static DecodingResult result(DecodingRun run, ResultSet row) throws SQLException {
        String roll = row.getString("roll");
        String report = row.getString("report");
        Timestamp computedAt = row.getTimestamp("computed_at");
        byte[] predictor = row.getBytes("predictor");
        return new DecodingResult(
                run,
                roll == null ? List.of() : List.of(Link.decode(roll, Entrant[].class)),
                row.getString("software_version"),
                computedAt == null ? null : computedAt.toInstant(),
                report == null ? null : Link.decode(report, Report.class),
                predictor == null ? null : described(predictor));
    }

    private static TrainedPredictor described(byte[] file) {
        Predictor predictor = PredictorFile.decode("predictor.json", file);
        return new TrainedPredictor(Sha256.of(file), predictor.input(), predictor.training());
    }
}
