package org.upstate.server.scoring;

import java.util.List;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.scoring.StoredScorings.Scored;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Downloads;
import org.upstate.server.web.Refusals;

/** A night's hypnograms, as people read them and choose among them. */
@Service
@Transactional
class Scorings {
    private final JdbcClient sql;
    private final Sessions sessions;
    private final Designs designs;
    private final StoredScorings stored;
    private final ScoringTable table;

    Scorings(JdbcClient sql, Sessions sessions, Designs designs, StoredScorings stored, ScoringTable table) {
        this.sql = sql;
        this.sessions = sessions;
        this.designs = designs;
        this.stored = stored;
        this.table = table;
    }

    List<ScoringView> list(Viewer viewer, UUID session) {
        return stored.all(sessions.get(viewer, Permission.WATCH, session).id()).stream()
                .map(Scored::about)
                .toList();
    }

    Stages best(Viewer viewer, UUID session) {
        return Stages.of(
                stored.best(sessions.get(viewer, Permission.WATCH, session).id()));
    }

    Scored get(Viewer viewer, UUID id) {
        return stored.one(nightOf(viewer, Permission.WATCH, id).id(), id);
    }

    /** The file as it was uploaded, even after its withdrawal. */
    ResponseEntity<byte[]> file(Viewer viewer, UUID id) {
        SessionView night = nightOf(viewer, Permission.WATCH, id);
        if (designs.blinds(viewer, night.siteId(), night.studyId())) {
            throw new ResponseStatusException(
                    HttpStatus.FORBIDDEN,
                    "The file may hold EEG or events that show the arm, so it is held back until the study is locked.");
        }
        return sql.sql(
                        "select file_name, file from scoring join scoring_content on scoring_id = id where id = ? and file is not null")
                .param(id)
                .query((row, number) ->
                        Downloads.of(row.getString(1), MediaType.APPLICATION_OCTET_STREAM_VALUE, row.getBytes(2)))
                .optional()
                .orElseThrow(() -> Refusals.notFound("file"));
    }

    ScoringView choose(Viewer viewer, UUID id) {
        SessionView night = nightOf(viewer, Permission.SCORE, id);
        table.lock(night);
        if (stored.one(night.id(), id).about().finishedAt() == null) {
            throw Refusals.conflict("This scoring is a draft. It can count once its scorer has finished it.");
        }
        table.choose(night.id(), id);
        return stored.one(night.id(), id).about();
    }

    void withdraw(Viewer viewer, UUID id) {
        SessionView night = nightOf(viewer, Permission.SCORE, id);
        table.lock(night);
        ScoringView scoring = stored.one(night.id(), id).about();
        if (!scoring.author().equals(viewer.username())) {
            viewer.require(Permission.ANALYSE, night.siteId(), night.studyId(), "hypnogram");
        }
        table.withdraw(scoring);
    }

    private SessionView nightOf(Viewer viewer, Permission permission, UUID id) {
        UUID session = sql.sql("select session_id from scoring where id = ?")
                .param(id)
                .query(UUID.class)
                .optional()
                .orElseThrow(() -> Refusals.notFound("session"));
        return sessions.get(viewer, permission, session);
    }
}
