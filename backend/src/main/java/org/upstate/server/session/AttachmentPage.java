package org.upstate.server.session;

import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.web.Forms;

@Controller
@RequestMapping("/sessions/{id}/attachment")
class AttachmentPage {
    private final Sessions sessions;
    private final Attachments attachments;

    AttachmentPage(Sessions sessions, Attachments attachments) {
        this.sessions = sessions;
        this.attachments = attachments;
    }

    @GetMapping
    String page(Viewer viewer, @PathVariable UUID id, Model model) {
        SessionView night = sessions.get(viewer, Permission.ASSIGN, id);
        model.addAttribute("night", night);
        model.addAttribute("visits", attachments.candidates(viewer, night));
        return "attachment";
    }

    @PostMapping
    String attach(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute("form") Attachments.Attachment form,
            ServerWebExchange exchange,
            Model model) {
        return Forms.attempt(
                exchange,
                model,
                () -> "redirect:/sessions/"
                        + attachments.attach(viewer, id, form).id(),
                () -> page(viewer, id, model));
    }
}
