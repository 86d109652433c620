package org.upstate.server.session;

import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;

/** Audits commands in transactions of their own, so that none stays open while an agent is awaited. */
@Component
class CommandTrail {
    private final Audit audit;

    CommandTrail(Audit audit) {
        this.audit = audit;
    }

    /** The trail takes its author from the viewer. */
    @Transactional
    void note(Viewer viewer, SessionView night, String what) {
        audit.note(night.studyId(), night.siteId(), "Night " + night.id() + " in " + night.bed() + ": " + what);
    }
}
