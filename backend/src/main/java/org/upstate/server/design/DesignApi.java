package org.upstate.server.design;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Studies")
class DesignApi {
    private final Planning planning;
    private final Designs designs;

    DesignApi(Planning planning, Designs designs) {
        this.planning = planning;
        this.designs = designs;
    }

    @GetMapping("/study-templates")
    @Operation(summary = "The designs that a study can start from")
    List<Templates.StudyTemplate> templates() {
        return Templates.ALL;
    }

    @PostMapping("/studies")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Start a study, from a template or from nothing")
    StudyDesign startStudy(Viewer viewer, @RequestBody Planning.NewStudy study) {
        return planning.start(viewer, study);
    }

    @GetMapping("/studies/{id}/design")
    @Operation(summary = "A study's design and sites")
    StudyDesign design(Viewer viewer, @PathVariable UUID id) {
        return designs.get(viewer, Permission.WATCH, id);
    }

    @PutMapping("/studies/{id}/design")
    @Operation(summary = "Replace the design; 409 if it has changed since the version given")
    StudyDesign saveDesign(Viewer viewer, @PathVariable UUID id, @RequestBody Planning.DesignEdit edit) {
        return planning.save(viewer, id, edit);
    }

    @PostMapping("/studies/{id}/sites")
    @Operation(summary = "Add a site to the study, or change its target")
    StudyDesign recruit(Viewer viewer, @PathVariable UUID id, @RequestBody Planning.SiteTarget site) {
        return planning.recruit(viewer, id, site);
    }

    @DeleteMapping("/studies/{id}/sites/{site}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Take a site with no participants off the study")
    void stopRecruiting(Viewer viewer, @PathVariable UUID id, @PathVariable UUID site) {
        designs.stopRecruitingAt(viewer, id, site);
    }
}
