package org.upstate.server.scoring;

import java.sql.Timestamp;
import java.time.Clock;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.link.Link;
import org.upstate.server.participant.Identities;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;
import org.upstate.server.web.Refusals;

/** The writes that uploading and scoring share, inside their transaction. The caller has checked access. */
@Component
class ScoringTable {
    /** An uploaded file, and how it was read. */
    record Source(String name, String sha256, String reading, List<String> notices) {}

    private final JdbcClient sql;
    private final Sessions sessions;
    private final ApplicationEventPublisher publisher;
    private final Clock clock;

    ScoringTable(JdbcClient sql, Sessions sessions, ApplicationEventPublisher publisher, Clock clock) {
        this.sql = sql;
        this.sessions = sessions;
        this.publisher = publisher;
        this.clock = clock;
    }

    /** Scoring programs write the sleeper's name into their files. The stages stay. */
    @EventListener
    void erased(Identities.Erased event) {
        sql.sql("""
                update scoring_content set file = null where scoring_id in (
                    select c.id from scoring c join session s on s.id = c.session_id join booking k on k.id = s.booking_id
                    where k.participant_id = ?)""").param(event.participantId()).update();
    }

    /** Changes to one night's scorings and marks take turns, and end when its study is locked. */
    void lock(SessionView night) {
        if (sessions.locked(night)) {
            throw Refusals.conflict("The study is locked, so its nights' stages and marks cannot change.");
        }
        sql.sql("select id from session where id = ? for no key update")
                .param(night.id())
                .query()
                .singleValue();
    }

    UUID add(SessionView night, String author, Stages stages, @Nullable Source source, byte @Nullable [] file) {
        UUID id = UUID.randomUUID();
        sql.sql("""
                insert into scoring (id, session_id, study_id, site_id, author, created_at, file_name, file_sha256, reading)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?)""")
                .param(id)
                .param(night.id())
                .param(night.studyId())
                .param(night.siteId())
                .param(author)
                .param(now())
                .param(source == null ? null : source.name())
                .param(source == null ? null : source.sha256())
                .param(source == null ? null : source.reading())
                .update();
        sql.sql("insert into scoring_content (scoring_id, format, stages, notices, file) values (?, ?, ?::json, ?, ?)")
                .param(id)
                .param(Stages.FORMAT)
                .param(Link.encode(stages))
                .param(source == null ? new String[0] : source.notices().toArray(String[]::new))
                .param(file)
                .update();
        return id;
    }

    void rewrite(ScoringView scoring, Stages stages) {
        sql.sql("update scoring_content set stages = ?::json where scoring_id = ?")
                .params(Link.encode(stages), scoring.id())
                .update();
        if (scoring.counts()) {
            changed(scoring.sessionId());
        }
    }

    void finish(UUID session, UUID id) {
        sql.sql("update scoring set finished_at = ? where id = ? and finished_at is null")
                .params(now(), id)
                .update();
        fillVacancy(session);
    }

    void choose(UUID session, UUID id) {
        sql.sql("update scoring set counts = false where session_id = ? and counts and id <> ?")
                .params(session, id)
                .update();
        if (sql.sql("update scoring set counts = true where id = ? and not counts")
                        .param(id)
                        .update()
                > 0) {
            changed(session);
        }
    }

    void withdraw(ScoringView scoring) {
        sql.sql("update scoring set counts = false, withdrawn_at = ? where id = ?")
                .params(now(), scoring.id())
                .update();
        if (scoring.counts()) {
            changed(scoring.sessionId());
            fillVacancy(scoring.sessionId());
        }
    }

    void changed(UUID session) {
        publisher.publishEvent(new ScoringChanged(session));
    }

    /** Any person's finished hypnogram outranks the stager's, so when none counts the first to be finished does. */
    private void fillVacancy(UUID session) {
        sql.sql("""
                select id from scoring where session_id = ? and finished_at is not null and withdrawn_at is null
                order by counts desc, finished_at limit 1""").param(session).query(UUID.class).optional().ifPresent(id -> choose(session, id));
    }

    private Timestamp now() {
        return Timestamp.from(clock.instant());
    }
}
