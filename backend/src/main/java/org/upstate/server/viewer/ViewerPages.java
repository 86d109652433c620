package org.upstate.server.viewer;

import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.session.NightFrames;
import org.upstate.server.viewer.Signals.Mode;

@Controller
@RequestMapping("/sessions/{id}")
class ViewerPages {
    private final NightFrames frames;
    private final Signals signals;

    ViewerPages(NightFrames frames, Signals signals) {
        this.frames = frames;
        this.signals = signals;
    }

    @GetMapping("/viewer")
    String review(Viewer viewer, @PathVariable UUID id, Model model) {
        return page(viewer, id, Mode.REVIEW, model);
    }

    @GetMapping("/scoring")
    String score(Viewer viewer, @PathVariable UUID id, Model model) {
        return page(viewer, id, Mode.SCORING, model);
    }

    private String page(Viewer viewer, UUID id, Mode mode, Model model) {
        if (!frames.open(viewer, Permission.WATCH, id, model).complete()) {
            return "redirect:/sessions/" + id;
        }
        signals.admit(viewer, id, mode);
        model.addAttribute("scoring", mode == Mode.SCORING);
        return "viewer";
    }
}
