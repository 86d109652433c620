package org.upstate.server.session;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.schedule.Handouts;
import org.upstate.server.schedule.VisitLists;
import org.upstate.server.schedule.VisitView;
import org.upstate.server.web.Refusals;

/** Joins a night that ran with no booking to a visit. */
@Service
@Transactional
class Attachments {
    /** The visit that the night was, and why it ran without its booking. */
    public record Attachment(
            @Nullable UUID visitId, @Nullable String reason) {}

    private static final Duration NEARBY = Duration.ofDays(7);

    private final Sessions sessions;
    private final SessionRows rows;
    private final Handouts handouts;
    private final VisitLists visits;

    Attachments(Sessions sessions, SessionRows rows, Handouts handouts, VisitLists visits) {
        this.sessions = sessions;
        this.rows = rows;
        this.handouts = handouts;
        this.visits = visits;
    }

    /** The site's bed visits within a week of the night, the nearest first. */
    public List<VisitView> candidates(Viewer viewer, SessionView night) {
        Instant began = night.startedAt();
        return visits.between(viewer, night.siteId(), began.minus(NEARBY), began.plus(NEARBY)).stream()
                .filter(visit ->
                        visit.bedId() != null && viewer.may(Permission.ASSIGN, visit.siteId(), visit.studyId()))
                .sorted(Comparator.comparing(
                        visit -> Duration.between(began, visit.startsAt()).abs()))
                .toList();
    }

    public SessionView attach(Viewer viewer, UUID id, Attachment attachment) {
        SessionView night = sessions.get(viewer, Permission.ASSIGN, id);
        Session session = rows.findLockedById(id).orElseThrow();
        if (session.info().booking() != null) {
            throw Refusals.conflict("This night already belongs to a booking.");
        }
        UUID visit = Refusals.required(attachment.visitId(), "visit");
        handouts.attach(viewer, visit, night.siteId(), night.bedId(), session.info(), attachment.reason());
        session.attach(visit);
        rows.flush();
        return sessions.get(viewer, Permission.WATCH, id);
    }
}
