package org.upstate.server.inference;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.inference.AnalysisPlan;
import org.upstate.core.link.Link;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** Each study's analysis plan, with every version. It can change after the lock, and then says that it did. */
@Service
@Transactional
public class Plans {
    /**
     * One version.
     *
     * @param version from 1; 0 for a study that has no plan yet
     * @param sighted whether its author could already see unblinded results
     */
    public record PlanVersion(
            int version,
            AnalysisPlan plan,
            String author,
            @Nullable String reason,
            boolean sighted,
            @Nullable Instant savedAt) {}

    /** The version is the one that was edited. The reason is needed once anyone is randomised. */
    public record PlanEdit(
            @Nullable Integer version,
            @Nullable AnalysisPlan plan,
            @Nullable String reason) {}

    private static final int FORMAT = 1;

    private final JdbcClient sql;
    private final Designs designs;
    private final Audit audit;

    Plans(JdbcClient sql, Designs designs, Audit audit) {
        this.sql = sql;
        this.designs = designs;
        this.audit = audit;
    }

    /** The newest first. */
    List<PlanVersion> all(Viewer viewer, UUID study) {
        return sql.sql("select * from analysis_plan where study_id = ? order by number desc")
                .param(designs.get(viewer, Permission.WATCH, study).id())
                .query((row, number) -> new PlanVersion(
                        row.getInt("number"),
                        Link.decode(row.getString("plan"), AnalysisPlan.class),
                        row.getString("author"),
                        row.getString("reason"),
                        row.getBoolean("sighted"),
                        row.getTimestamp("saved_at").toInstant()))
                .list();
    }

    /** This version, or the newest. */
    public PlanVersion get(Viewer viewer, UUID study, @Nullable Integer version) {
        return all(viewer, study).stream()
                .filter(each -> version == null || version == each.version())
                .findFirst()
                .or(() -> version == null
                        ? Optional.of(new PlanVersion(0, AnalysisPlan.EMPTY, "", null, false, null))
                        : Optional.empty())
                .orElseThrow(() -> Refusals.notFound("version of the plan"));
    }

    public PlanVersion save(Viewer viewer, UUID id, PlanEdit edit) {
        StudyDesign study = designs.get(viewer, Permission.ANALYSE, id);
        sql.sql("select 1 from study where id = ? for no key update")
                .param(id)
                .query()
                .listOfRows();
        PlanVersion current = get(viewer, id, null);
        Refusals.requireCurrent(Refusals.required(edit.version(), "version"), current.version(), "plan");
        AnalysisPlan plan = Refusals.required(edit.plan(), "plan").checked();
        if (!plan.equals(current.plan())) {
            add(
                    viewer,
                    study,
                    current.version() + 1,
                    plan,
                    study.frozenAt() == null ? null : audit.because(edit.reason()));
        }
        return get(viewer, id, null);
    }

    /** Gives a study that has just been started its paper's plan. */
    public void start(Viewer viewer, UUID id, String template) {
        add(
                viewer,
                designs.get(viewer, Permission.DESIGN, id),
                1,
                Objects.requireNonNull(TemplatePlans.ALL.get(template)),
                "The plan of " + template);
    }

    private void add(Viewer viewer, StudyDesign study, int number, AnalysisPlan plan, @Nullable String reason) {
        boolean anyData = sql.sql("""
                select exists (select from participant p where study_id = ? and (
                    exists (select from task_run where participant_id = p.id)
                    or exists (select from booking k join session s on s.booking_id = k.id where k.participant_id = p.id)))""").param(study.id()).query(Boolean.class).single();
        boolean sighted = anyData && (!study.blind() || Designs.may(viewer, Permission.SEE_ARMS, study));
        sql.sql(
                        "insert into analysis_plan (study_id, number, format, plan, author, sighted, reason) values (?, ?, ?, ?::jsonb, ?, ?, ?)")
                .params(study.id(), number, FORMAT, Link.encode(plan), viewer.username(), sighted)
                .param(reason)
                .update();
    }
}
