package org.upstate.server.scoring;

import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Recording;
import org.upstate.core.report.Numbers;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;
import org.upstate.server.session.StoredNights;
import org.upstate.server.web.Refusals;

/** The artefacts and bad channels that people mark. A night has one set, which all its scorers share. */
@Service
@Transactional
class Marks {
    /** An artefact, in one channel or with none in all; or, with no times, a bad channel. */
    record NewMark(
            @Nullable String channel,
            @Nullable Double onsetS,
            @Nullable Double durationS) {}

    private final JdbcClient sql;
    private final Sessions sessions;
    private final StoredNights nights;
    private final StoredScorings stored;
    private final ScoringTable table;

    Marks(JdbcClient sql, Sessions sessions, StoredNights nights, StoredScorings stored, ScoringTable table) {
        this.sql = sql;
        this.sessions = sessions;
        this.nights = nights;
        this.stored = stored;
        this.table = table;
    }

    List<Mark> list(Viewer viewer, UUID session) {
        return stored.marks(sessions.get(viewer, Permission.WATCH, session).id());
    }

    /** The same mark again adds nothing. */
    Mark add(Viewer viewer, UUID session, NewMark wanted) throws IOException {
        SessionView night = sessions.recorded(viewer, Permission.SCORE, session);
        NewMark mark;
        try (Recording recording = nights.open(session)) {
            mark = within(recording, wanted);
        }
        table.lock(night);
        for (Mark made : stored.marks(session)) {
            if (mark.equals(new NewMark(made.channel(), made.onsetS(), made.durationS()))) {
                return made;
            }
        }
        UUID id = UUID.randomUUID();
        sql.sql("""
                insert into signal_mark (id, session_id, study_id, site_id, author, channel, onset_s, duration_s)
                values (?, ?, ?, ?, ?, ?, ?, ?)""")
                .param(id)
                .param(session)
                .param(night.studyId())
                .param(night.siteId())
                .param(viewer.username())
                .param(mark.channel())
                .param(mark.onsetS())
                .param(mark.durationS())
                .update();
        table.changed(session);
        return new Mark(id, viewer.username(), mark.channel(), mark.onsetS(), mark.durationS());
    }

    void remove(Viewer viewer, UUID id) {
        UUID session = sql.sql("select session_id from signal_mark where id = ?")
                .param(id)
                .query(UUID.class)
                .optional()
                .orElseThrow(() -> Refusals.notFound("session"));
        table.lock(sessions.get(viewer, Permission.SCORE, session));
        sql.sql("delete from signal_mark where id = ?").param(id).update();
        table.changed(session);
    }

    private static NewMark within(Recording recording, NewMark mark) {
        String channel = mark.channel();
        if (channel != null && !recording.labels().contains(channel)) {
            throw new BadInputException("The recording has no channel " + channel + "; it has "
                    + String.join(", ", recording.labels()) + ".");
        }
        if (channel != null && mark.onsetS() == null && mark.durationS() == null) {
            return mark;
        }
        double onsetS = Refusals.required(mark.onsetS(), "artefact's onset");
        double durationS = Refusals.required(mark.durationS(), "artefact's duration");
        if (!(onsetS >= 0 && onsetS < recording.durationS() && durationS > 0)) {
            throw new BadInputException("An artefact must last some time, and begin within the recording's "
                    + Numbers.text(recording.durationS(), 1) + " s.");
        }
        return new NewMark(channel, onsetS, Math.min(durationS, recording.durationS() - onsetS));
    }
}
