package org.upstate.server.session;

import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.upstate.core.link.Biocalibration;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;

@Controller
class SessionPages {
    private final Sessions sessions;

    SessionPages(Sessions sessions) {
        this.sessions = sessions;
    }

    @GetMapping("/sessions")
    String nights(Viewer viewer, @RequestParam(defaultValue = "1") int page, Model model) {
        model.addAttribute("nights", sessions.list(viewer, null, page));
        return "nights";
    }

    @GetMapping("/sessions/{id}")
    String live(Viewer viewer, @PathVariable UUID id, Model model) {
        SessionView night = sessions.get(viewer, Permission.WATCH, id);
        if (!night.running()) {
            return "redirect:/sessions/" + id + "/outcome";
        }
        model.addAttribute("night", night);
        model.addAttribute("mayAttach", viewer.may(Permission.ASSIGN, night.siteId(), null));
        model.addAttribute("mayPause", viewer.may(Permission.PAUSE, night.siteId(), night.studyId()));
        model.addAttribute("maySteer", viewer.may(Permission.MANAGE_BEDS, night.siteId(), night.studyId()));
        model.addAttribute("blinded", sessions.blinds(viewer, night));
        model.addAttribute("biocalibrations", Biocalibration.values());
        return "live";
    }
}
