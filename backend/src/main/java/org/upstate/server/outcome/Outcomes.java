package org.upstate.server.outcome;

import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Service;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;
import org.upstate.server.study.Designs;

/** The outcomes of nights. */
@Service
public class Outcomes {
    private final Sessions sessions;
    private final OutcomeRows rows;
    private final OutcomeJob job;
    private final Designs designs;

    Outcomes(Sessions sessions, OutcomeRows rows, OutcomeJob job, Designs designs) {
        this.sessions = sessions;
        this.rows = rows;
        this.job = job;
        this.designs = designs;
    }

    /** Empty until the night has been analysed, and while it is being analysed again. */
    public Optional<OutcomeView> of(Viewer viewer, UUID session) {
        SessionView night = sessions.get(viewer, Permission.WATCH, session);
        boolean blinded = designs.blinds(viewer, night.siteId(), night.studyId());
        return job.isPending(session)
                ? Optional.empty()
                : rows.findFirstBySessionIdOrderByComputedAtDesc(session)
                        .map(Outcome::view)
                        .map(view -> blinded ? view.withoutEeg() : view);
    }

    void analyseAgain(Viewer viewer, UUID session) {
        sessions.recorded(viewer, Permission.ANALYSE, session);
        job.request(session);
    }
}
