package org.upstate.server.design;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.upstate.core.protocol.Presets;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.cue.CueLibrary;
import org.upstate.server.protocol.Drafts;
import org.upstate.server.study.Designs;
import org.upstate.server.study.Studies;
import org.upstate.server.study.StudyDesign;

/** The list of studies, and a study's design, protocols and sounds. The editors work through the REST routes. */
@Controller
class DesignPages {
    private final Studies studies;
    private final Designs designs;
    private final Drafts drafts;
    private final CueLibrary cues;

    DesignPages(Studies studies, Designs designs, Drafts drafts, CueLibrary cues) {
        this.studies = studies;
        this.designs = designs;
        this.drafts = drafts;
        this.cues = cues;
    }

    @GetMapping("/studies")
    String studies(Viewer viewer, Model model) {
        model.addAttribute(
                "studies",
                studies.studies(viewer).stream()
                        .map(study -> designs.unchecked(study.id()))
                        .toList());
        model.addAttribute("sites", studies.sitesForNewStudy(viewer));
        model.addAttribute("templates", Templates.ALL);
        return "studies";
    }

    @GetMapping("/studies/{id}/design")
    String design(Viewer viewer, @PathVariable UUID id, Model model) {
        show(viewer, id, model);
        model.addAttribute(
                "sites",
                studies.sites(viewer, Permission.DESIGN).stream()
                        .filter(site -> viewer.may(Permission.DESIGN, site.id(), id))
                        .toList());
        return "design";
    }

    @GetMapping("/studies/{id}/protocols")
    String protocols(Viewer viewer, @PathVariable UUID id, Model model) {
        show(viewer, id, model);
        model.addAttribute("protocols", drafts.list(viewer, id));
        model.addAttribute("presets", Presets.names());
        return "protocols";
    }

    @GetMapping("/protocols/{id}")
    String protocol(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(required = false) @Nullable Integer from,
            @RequestParam(defaultValue = "0") int to,
            Model model) {
        Drafts.ProtocolDraft protocol = drafts.get(viewer, id);
        show(viewer, protocol.studyId(), model);
        int before = from == null ? protocol.published() : from;
        model.addAttribute("protocol", protocol);
        model.addAttribute("versions", drafts.versions(viewer, id));
        model.addAttribute("from", before);
        model.addAttribute("to", to);
        model.addAttribute("diff", drafts.diff(viewer, id, before, to));
        return "protocol";
    }

    @GetMapping("/studies/{id}/sounds")
    String sounds(Viewer viewer, @PathVariable UUID id, Model model) {
        show(viewer, id, model);
        model.addAttribute("sounds", cues.list(viewer, id));
        return "sounds";
    }

    private void show(Viewer viewer, UUID id, Model model) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, id);
        model.addAttribute("study", study);
        model.addAttribute("mayChange", study.lockedAt() == null && Designs.may(viewer, Permission.DESIGN, study));
    }
}
