package org.upstate.server.export;

import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;

@Controller
class ExportPage {
    private final Designs designs;
    private final Exports exports;

    ExportPage(Designs designs, Exports exports) {
        this.designs = designs;
        this.exports = exports;
    }

    @GetMapping("/studies/{id}/exports")
    String exports(Viewer viewer, @PathVariable UUID id, Model model) {
        model.addAttribute("study", designs.get(viewer, Permission.WATCH, id));
        model.addAttribute("summary", exports.summary(viewer, id));
        return "exports";
    }
}
