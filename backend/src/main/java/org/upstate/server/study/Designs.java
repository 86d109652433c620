package org.upstate.server.study;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Design;
import org.upstate.core.link.Link;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.web.Refusals;

/** Each study's design, sites and state, and who may do what in the study as a whole. */
@Service
@Transactional
public class Designs {
    private final JdbcClient sql;
    private final Audit audit;

    Designs(JdbcClient sql, Audit audit) {
        this.sql = sql;
        this.audit = audit;
    }

    /** The study, if the viewer may do this at one of its sites. */
    public StudyDesign get(Viewer viewer, Permission permission, UUID id) {
        StudyDesign study = unchecked(id);
        if (!may(viewer, Permission.WATCH, study)) {
            throw Refusals.notFound("study");
        }
        if (!may(viewer, permission, study)) {
            throw Refusals.forbidden();
        }
        return study;
    }

    /** The same, for a change: it refuses a locked study, and no lock can come before the transaction ends. */
    public StudyDesign getOpen(Viewer viewer, Permission permission, UUID id) {
        sql.sql("select 1 from study where id = ? for key share")
                .param(id)
                .query()
                .listOfRows();
        return open(get(viewer, permission, id));
    }

    /** As {@link #getOpen}, and no other change of the study or its participants runs until the transaction ends. */
    public StudyDesign getAlone(Viewer viewer, Permission permission, UUID id) {
        sql.sql("select 1 from study where id = ? for update").param(id).query().listOfRows();
        return open(get(viewer, permission, id));
    }

    /** For a service that has already checked access to a record of the study. */
    public StudyDesign unchecked(UUID id) {
        List<StudyDesign.Recruiting> sites =
                sql.sql("""
                        select t.id, t.name, t.time_zone, s.target from study_site s join site t on t.id = s.site_id
                        where s.study_id = ? order by t.name""").param(id).query(StudyDesign.Recruiting.class).list();
        return sql.sql("select s.name, d.* from study s left join study_design d on d.study_id = s.id where s.id = ?")
                .param(id)
                .query((row, number) -> new StudyDesign(
                        id,
                        row.getString("name"),
                        row.getLong("version"),
                        row.getString("design") == null
                                ? Design.EMPTY
                                : Link.decode(row.getString("design"), Design.class),
                        sites,
                        instant(row.getTimestamp("frozen_at")),
                        instant(row.getTimestamp("locked_at"))))
                .optional()
                .orElseThrow(() -> Refusals.notFound("study"));
    }

    public static boolean may(Viewer viewer, Permission permission, StudyDesign study) {
        return viewer.mayEverywhere(permission)
                || study.sites().stream().anyMatch(site -> viewer.may(permission, site.id(), study.id()));
    }

    public static boolean mayAtEverySite(Viewer viewer, Permission permission, StudyDesign study) {
        return study.sites().stream().allMatch(site -> viewer.may(permission, site.id(), study.id()));
    }

    /** Whether this viewer must not learn the arm of a participant at this site, nor anything that betrays it. */
    public boolean blinds(Viewer viewer, UUID site, @Nullable UUID study) {
        return study != null && unchecked(study).blind() && !viewer.may(Permission.SEE_ARMS, site, study);
    }

    /** Replaces the design. Once anyone is randomised it needs a reason, and must allocate as before. */
    public StudyDesign save(Viewer viewer, UUID id, long version, Design design, @Nullable String reason) {
        StudyDesign study = getAlone(viewer, Permission.DESIGN, id);
        Refusals.requireCurrent(version, study.version(), "design");
        design.checked();
        if (study.frozenAt() != null) {
            if (!design.allocatesLike(study.design())) {
                throw Refusals.conflict(
                        "Allocation has begun, so blinding, arms, factors and the scheme cannot change.");
            }
            audit.because(reason);
        }
        sql.sql("""
                        insert into study_design (study_id, version, design, seed) values (?, 1, ?::jsonb, ?)
                        on conflict (study_id) do update set design = excluded.design, version = study_design.version + 1""").params(id, Link.encode(design), Secrets.token()).update();
        return unchecked(id);
    }

    /** Lets a site run the study, or changes its target. The viewer must be allowed to design at that site. */
    public void recruitAt(Viewer viewer, UUID id, UUID site, int target) {
        StudyDesign study = open(unchecked(id));
        if (!study.sites().isEmpty()) {
            get(viewer, Permission.DESIGN, id);
        }
        viewer.require(Permission.DESIGN, site, id, "site");
        if (target < 0) {
            throw new BadInputException("A site's target cannot be negative.");
        }
        int rows = sql.sql("""
                        insert into study_site select ?, id, ? from site where id = ?
                        on conflict (study_id, site_id) do update set target = excluded.target""").params(id, target, site).update();
        if (rows == 0) {
            throw Refusals.notFound("site");
        }
    }

    /** Takes a site off the study, while it has no participant there. */
    public void stopRecruitingAt(Viewer viewer, UUID id, UUID site) {
        StudyDesign study = getAlone(viewer, Permission.DESIGN, id);
        viewer.require(Permission.DESIGN, site, id, "site");
        if (study.sites().stream().allMatch(each -> each.id().equals(site))) {
            throw Refusals.conflict("A study needs at least one site.");
        }
        if (sql.sql("select exists (select from participant where study_id = ? and site_id = ?)")
                .params(id, site)
                .query(Boolean.class)
                .single()) {
            throw Refusals.conflict("That site has participants, so it stays. Its target can be 0.");
        }
        sql.sql("delete from study_site where study_id = ? and site_id = ?")
                .params(id, site)
                .update();
    }

    /** Closes the study to changes and unblinds it, for good. */
    public StudyDesign lock(Viewer viewer, UUID id, @Nullable String reason) {
        StudyDesign study = getAlone(viewer, Permission.LOCK, id);
        if (!mayAtEverySite(viewer, Permission.LOCK, study)) {
            throw Refusals.forbidden();
        }
        audit.because(reason);
        if (sql.sql("update study_design set locked_at = now() where study_id = ?")
                        .param(id)
                        .update()
                == 0) {
            throw Refusals.conflict("This study has no design, so there is nothing to lock.");
        }
        return unchecked(id);
    }

    /** Whether the viewer sees every site of the study, and is blinded at none. */
    public boolean seesAll(Viewer viewer, StudyDesign study) {
        return study.sites().stream()
                .allMatch(site ->
                        viewer.may(Permission.WATCH, site.id(), study.id()) && !blinds(viewer, site.id(), study.id()));
    }

    private static StudyDesign open(StudyDesign study) {
        if (study.lockedAt() != null) {
            throw Refusals.conflict("This study is locked, so nothing in it can change.");
        }
        return study;
    }

    private static @Nullable Instant instant(@Nullable Timestamp time) {
        return time == null ? null : time.toInstant();
    }
}
