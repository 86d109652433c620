package org.upstate.server.outcome;

import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;
import org.upstate.server.study.Designs;

@Controller
@RequestMapping("/sessions/{id}/outcome")
class OutcomePage {
    private final Sessions sessions;
    private final Outcomes outcomes;
    private final Designs designs;

    OutcomePage(Sessions sessions, Outcomes outcomes, Designs designs) {
        this.sessions = sessions;
        this.outcomes = outcomes;
        this.designs = designs;
    }

    @GetMapping
    String outcome(Viewer viewer, @PathVariable UUID id, Model model) {
        SessionView night = sessions.get(viewer, Permission.WATCH, id);
        if (night.running()) {
            return "redirect:/sessions/" + id;
        }
        model.addAttribute("night", night);
        model.addAttribute("mayAttach", viewer.may(Permission.ASSIGN, night.siteId(), null));
        model.addAttribute("outcome", outcomes.of(viewer, id).orElse(null));
        model.addAttribute("files", sessions.files(viewer, id));
        model.addAttribute("mayAnalyse", viewer.may(Permission.ANALYSE, night.siteId(), night.studyId()));
        model.addAttribute("blinded", designs.blinds(viewer, night.siteId(), night.studyId()));
        return "outcome";
    }

    @PostMapping
    String analyseAgain(Viewer viewer, @PathVariable UUID id) {
        outcomes.analyseAgain(viewer, id);
        return "redirect:/sessions/" + id + "/outcome";
    }
}
