package org.upstate.server.session;

import java.util.UUID;
import org.springframework.stereotype.Component;
import org.springframework.ui.Model;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;

/** Fills in what the heading and the tabs of a finished night's pages need. */
@Component
public class NightFrames {
    private final Sessions sessions;

    NightFrames(Sessions sessions) {
        this.sessions = sessions;
    }

    /** The session, if the viewer may do this with it. */
    public SessionView open(Viewer viewer, Permission permission, UUID id, Model model) {
        SessionView night = sessions.get(viewer, permission, id);
        model.addAttribute("night", night);
        model.addAttribute("blinded", sessions.blinds(viewer, night));
        model.addAttribute("mayAttach", viewer.may(Permission.ASSIGN, night.siteId(), null));
        model.addAttribute("mayAnalyse", viewer.may(Permission.ANALYSE, night.siteId(), night.studyId()));
        model.addAttribute(
                "mayScore", viewer.may(Permission.SCORE, night.siteId(), night.studyId()) && !sessions.locked(night));
        return night;
    }
}
