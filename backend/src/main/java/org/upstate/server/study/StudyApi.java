package org.upstate.server.study;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;

@RestController
@Tag(name = "Studies")
class StudyApi {
    private final Studies studies;

    StudyApi(Studies studies) {
        this.studies = studies;
    }

    @GetMapping("/api/v1/studies")
    @Operation(summary = "The studies that you have a part in")
    List<StudyView> studies(Viewer viewer) {
        return studies.studies(viewer);
    }

    @GetMapping("/api/v1/sites")
    @Operation(summary = "The sites that you may watch")
    List<SiteView> sites(Viewer viewer) {
        return studies.sites(viewer, Permission.WATCH);
    }
}
