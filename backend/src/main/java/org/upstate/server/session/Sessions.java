package org.upstate.server.session;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.upstate.core.recording.Event;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Page;
import org.upstate.server.web.Refusals;

/** Sessions, as people read and steer them. */
@Service
public class Sessions {
    /** The most events in one answer. */
    static final int MAX_EVENTS = 5000;

    private static final String VIEWS = """
            select s.id, s.bed_id, b.name as bed, b.site_id, t.name as site, t.time_zone, p.study_id,
                   p.code as participant, s.started_at, s.source, s.simulated, s.protocol_name as protocol,
                   s.protocol_sha256, s.state, s.stored_through as events, s.stimuli, s.duration_s
            from session s join bed b on b.id = s.bed_id join site t on t.id = b.site_id
                 left join booking k on k.id = s.booking_id left join participant p on p.id = k.participant_id
            where
            """;

    private final JdbcClient sql;
    private final EventStore events;
    private final SessionFileRows files;
    private final Designs designs;

    Sessions(JdbcClient sql, EventStore events, SessionFileRows files, Designs designs) {
        this.sql = sql;
        this.events = events;
        this.files = files;
        this.designs = designs;
    }

    /** The session, if the viewer may do this with it. */
    public SessionView get(Viewer viewer, Permission permission, UUID id) {
        SessionView session = sql.sql(VIEWS + "s.id = ?")
                .param(id)
                .query(SessionView.class)
                .optional()
                .orElseThrow(() -> Refusals.notFound("session"));
        viewer.require(permission, session.siteId(), session.studyId(), "session");
        return session;
    }

    /** The same, once its recording has arrived. */
    public SessionView recorded(Viewer viewer, Permission permission, UUID id) {
        SessionView session = get(viewer, permission, id);
        if (!session.complete()) {
            throw Refusals.conflict("The recording has not arrived yet.");
        }
        return session;
    }

    /** The newest first; of one bed, or of all. */
    public Page<SessionView> list(Viewer viewer, @Nullable UUID bed, int page) {
        return Page.of(
                sql.sql(visible(viewer) + (bed == null ? "" : " and s.bed_id = :bed")
                                + " order by s.started_at desc, s.id" + Page.limitSql(page))
                        .param("bed", bed)
                        .query(SessionView.class)
                        .list(),
                page);
    }

    /** Each bed's newest session. */
    public List<SessionView> latest(Viewer viewer) {
        return sql.sql(visible(viewer) + """
                         and s.id in (select (select id from session where bed_id = bed.id
                                              order by started_at desc limit 1) from bed)
                        """).query(SessionView.class).list();
    }

    /** The events that follow a sequence number, up to {@link #MAX_EVENTS}. */
    public List<Event> events(Viewer viewer, UUID id, long after) {
        return blinds(viewer, get(viewer, Permission.WATCH, id))
                ? events.blindAfter(id, after, MAX_EVENTS)
                : events.after(id, after, MAX_EVENTS);
    }

    public List<FileView> files(Viewer viewer, UUID id) {
        return files
                .findBySessionIdOrderByName(get(viewer, Permission.WATCH, id).id())
                .stream()
                .map(SessionFile::view)
                .toList();
    }

    /** Whether the night's study has been closed to changes. */
    public boolean locked(SessionView night) {
        return sql.sql("select exists (select from study_design where study_id = ?::uuid and locked_at is not null)")
                .param(night.studyId())
                .query(Boolean.class)
                .single();
    }

    boolean blinds(Viewer viewer, SessionView night) {
        return designs.blinds(viewer, night.siteId(), night.studyId());
    }

    private static String visible(Viewer viewer) {
        return VIEWS + viewer.maySql(Permission.WATCH, "b.site_id", "p.study_id");
    }
}
