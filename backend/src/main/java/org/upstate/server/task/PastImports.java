package org.upstate.server.task;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Refusals;

/** The imports that were made, and their original files. */
@Service
@Transactional
class PastImports {
    /** An import that was made. */
    record PastImport(
            UUID id,
            String task,
            String fileName,
            String sha256,
            String importedBy,
            Instant importedAt,
            int sittings) {}

    private final JdbcClient sql;
    private final Designs designs;
    private final Audit audit;

    PastImports(JdbcClient sql, Designs designs, Audit audit) {
        this.sql = sql;
        this.designs = designs;
        this.audit = audit;
    }

    /** Those all of whose participants the viewer may see. */
    List<PastImport> list(Viewer viewer, UUID study) {
        designs.get(viewer, Permission.WATCH, study);
        return sql.sql("""
                select i.id, i.task, i.file_name, i.sha256, i.imported_by, i.imported_at, count(*) as sittings
                from result_import i join task_run r on r.import_id = i.id join participant p on p.id = r.participant_id
                where i.study_id = ? group by i.id having bool_and(%s) order by i.imported_at desc""".formatted(viewer.maySql(Permission.WATCH, "p.site_id", "p.study_id")))
                .param(study)
                .query(PastImport.class)
                .list();
    }

    /** A file may hold any column and any site's rows, so it needs all sites and no blinding. */
    Imports.StoredFile original(Viewer viewer, UUID importId) {
        Imports.StoredFile file = sql.sql(
                        "select * from result_file where id = (select file_id from result_import where id = ?)")
                .param(importId)
                .query(Imports.StoredFile.class)
                .optional()
                .orElseThrow(() -> Refusals.notFound("import"));
        if (!designs.seesAll(viewer, designs.get(viewer, Permission.WATCH, file.studyId()))) {
            throw Refusals.forbidden();
        }
        audit.note(file.studyId(), null, "Downloaded the imported file " + file.name());
        return file;
    }
}
