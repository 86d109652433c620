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
import org.upstate.server.session.NightFrames;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;

@Controller
@RequestMapping("/sessions/{id}/outcome")
class OutcomePage {
    private final Sessions sessions;
    private final Outcomes outcomes;
    private final NightFrames frames;

    OutcomePage(Sessions sessions, Outcomes outcomes, NightFrames frames) {
        this.sessions = sessions;
        this.outcomes = outcomes;
        this.frames = frames;
    }

    @GetMapping
    String outcome(Viewer viewer, @PathVariable UUID id, Model model) {
        SessionView night = frames.open(viewer, Permission.WATCH, id, model);
        if (night.running()) {
            return "redirect:/sessions/" + id;
        }
        model.addAttribute("outcome", outcomes.of(viewer, id).orElse(null));
        model.addAttribute("files", sessions.files(viewer, id));
        return "outcome";
    }

    @PostMapping
    String analyseAgain(Viewer viewer, @PathVariable UUID id) {
        outcomes.analyseAgain(viewer, id);
        return "redirect:/sessions/" + id + "/outcome";
    }
}
