package org.upstate.server.decoding;

import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.function.DoubleConsumer;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.BadInputException;
import org.upstate.core.decoding.Reactivation;
import org.upstate.core.inference.Member;
import org.upstate.core.link.Link;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.predictor.PredictorFile;
import org.upstate.core.report.Report;
import org.upstate.server.access.Accounts;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.inference.StudyData;
import org.upstate.server.jobs.JobKind;
import org.upstate.server.scoring.StoredScorings;
import org.upstate.server.session.StoredNights;
import org.upstate.server.web.Software;

/** Decodes a study's stored recordings, reading as the person who asked. */
@Component
class DecodingJob implements JobKind {
    static final String NAME = "decoding";

    /** Of the work, roughly. */
    private static final double CUTTING_SHARE = 0.7;

    private record Asked(UUID studyId, String askedBy, String choices) {}

    private final JdbcClient sql;
    private final Accounts accounts;
    private final StudyData data;
    private final Cutting.Stores stores;

    DecodingJob(
            JdbcClient sql,
            Accounts accounts,
            StudyData data,
            StoredNights nights,
            StoredScorings scorings,
            Allocations allocations) {
        this.sql = sql;
        this.accounts = accounts;
        this.data = data;
        stores = new Cutting.Stores(sql, nights, scorings, allocations);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public void run(String subject, DoubleConsumer progress) throws IOException {
        UUID id = UUID.fromString(subject);
        Asked asked = sql.sql("select study_id, asked_by, choices::text from decoding where id = ?")
                .param(id)
                .query(Asked.class)
                .single();
        DecodingChoices choices = Link.decode(asked.choices, DecodingChoices.class);
        StudyData.Snapshot study = accounts.viewer(asked.askedBy)
                .map(viewer -> data.of(viewer, asked.studyId))
                .filter(snapshot -> snapshot.whole() && !snapshot.blinded())
                .orElseThrow(
                        () -> new BadInputException(asked.askedBy + " may no longer see the whole study unblinded."));
        Cutting cutting = new Cutting(stores, study, choices);
        for (Member member : study.members()) {
            cutting.add(member);
            progress.accept(
                    CUTTING_SHARE * cutting.roll.size() / study.members().size());
        }
        Reactivation.Findings findings;
        try {
            findings = decode(cutting, choices, study.study().name() + ", decoding " + id);
        } catch (BadInputException refusal) {
            sql.sql("update decoding set roll = ?::json where id = ?")
                    .params(Link.encode(cutting.roll), id)
                    .update();
            throw new BadInputException(Cutting.inPageWords(refusal), refusal);
        }
        Predictor predictor = findings.predictor();
        sql.sql("""
                update decoding set roll = ?::json, software_version = ?, computed_at = now(), report = ?::json, predictor = ?
                where id = ?""")
                .param(Link.encode(judged(cutting.roll, findings.report(), choices)))
                .param(Software.version())
                .param(Link.encode(findings.report()))
                .param(predictor == null ? null : PredictorFile.encode(predictor))
                .param(id)
                .update();
    }

    private static Reactivation.Findings decode(Cutting cutting, DecodingChoices choices, String source) {
        if (cutting.usable.size() < Reactivation.FEWEST_PARTICIPANTS) {
            throw new BadInputException(cutting.usable.size() + " of " + cutting.roll.size()
                    + " participants have usable recordings, and decoding needs " + Reactivation.FEWEST_PARTICIPANTS);
        }
        return choices.rem()
                ? new Reactivation.Findings(
                        Reactivation.sleepToWake(cutting.usable, cutting.options(), choices.settings()), null)
                : Reactivation.withPredictor(
                        cutting.usable, cutting.options(), choices.settings(), source, "upstate " + Software.version());
    }

    /** With the verdicts of the report's own table: participant, wake AUC, its time, and yes or no. */
    private static List<Entrant> judged(List<Entrant> roll, Report report, DecodingChoices choices) {
        List<List<String>> rows = report.tables().stream()
                .filter(table -> table.id().equals("inclusion"))
                .flatMap(table -> table.rows().stream())
                .toList();
        return roll.stream()
                .map(one -> rows.stream()
                        .filter(row -> row.get(0).equals(one.participant()))
                        .map(row -> one.judged(
                                Double.parseDouble(row.get(1)), row.get(3).equals("yes"), choices.leastWakeAuc()))
                        .findFirst()
                        .orElse(one))
                .toList();
    }
}
