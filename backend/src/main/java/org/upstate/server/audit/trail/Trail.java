package org.upstate.server.audit.trail;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Page;

/** The trail as each viewer may read it: a study's entries at their sites, or everything for an administrator. */
@Service
@Transactional
class Trail {
    static final int EXPORT_BATCH = 2000;

    /**
     * One change. Its hash is the SHA-256 of the previous hash followed by the content.
     *
     * @param content JSON, exactly as it was hashed
     */
    record Entry(
            long number,
            Instant at,
            String actor,
            String action,
            String subject,
            String content,
            String previousHash,
            String hash) {}

    /**
     * The chain, checked from its start.
     *
     * @param brokenAt the first entry that does not follow from the one before; null when all do
     * @param lastHash kept elsewhere, it later shows that nothing up to here was rewritten or cut off
     */
    public record Check(
            long entries, @Nullable Long brokenAt, @Nullable String lastHash) {}

    private static final String ENTRIES = """
            select e.number, e.at, e.actor, e.action, e.subject, e.content, e.hash,
                   coalesce((select hash from audit_entry where number = e.number - 1), '') as previous_hash
            from audit_entry e where
            """;

    private final JdbcClient sql;
    private final Designs designs;
    private final Audit audit;

    Trail(JdbcClient sql, Designs designs, Audit audit) {
        this.sql = sql;
        this.designs = designs;
        this.audit = audit;
    }

    /** The newest first. */
    public Page<Entry> search(Viewer viewer, @Nullable UUID study, @Nullable UUID record, String text, int page) {
        return Page.of(
                sql.sql(ENTRIES + visible(viewer, study)
                                + (record == null ? "" : " and e.record_id = :record")
                                + (text.isBlank() ? "" : " and e.content ilike :pattern")
                                + " order by e.number desc" + Page.limitSql(page))
                        .param("record", record)
                        .param("pattern", "%" + text.strip().replace("\0", "").replaceAll("[%_\\\\]", "\\\\$0") + "%")
                        .query(Entry.class)
                        .list(),
                page);
    }

    public void noteExport(Viewer viewer, @Nullable UUID study) {
        visible(viewer, study);
        audit.note(study, null, "Exported the audit trail");
    }

    /** The next batch of an export, the oldest first. */
    public List<Entry> after(Viewer viewer, @Nullable UUID study, long number) {
        return sql.sql(ENTRIES + visible(viewer, study) + " and e.number > ? order by e.number limit " + EXPORT_BATCH)
                .param(number)
                .query(Entry.class)
                .list();
    }

    /** The chain runs through all studies, so the check does too. */
    public Check check(Viewer viewer, @Nullable UUID study) {
        visible(viewer, study);
        return sql.sql("""
                        select count(*) as entries, min(number) filter (where not sound) as broken_at,
                               (select hash from audit_entry order by number desc limit 1) as last_hash
                        from (select number,
                                     hash = encode(sha256(convert_to(lag(hash, 1, '') over chain || content, 'UTF8')), 'hex')
                                     and content::jsonb @> jsonb_strip_nulls(jsonb_build_object('number', number, 'actor', actor,
                                         'action', action, 'subject', subject, 'studyId', study_id, 'siteId', site_id))
                                     and (content::jsonb ->> 'at')::timestamptz = at as sound
                              from audit_entry window chain as (order by number)) checked""").query(Check.class).single();
    }

    private String visible(Viewer viewer, @Nullable UUID study) {
        if (study == null) {
            viewer.requireAdministrator();
            return "true";
        }
        designs.get(viewer, Permission.AUDIT, study);
        return "e.study_id = '" + study + "' and (e.site_id is null or "
                + viewer.maySql(Permission.AUDIT, "e.site_id", "e.study_id") + ")";
    }
}
