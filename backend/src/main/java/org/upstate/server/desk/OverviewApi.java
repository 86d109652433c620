package org.upstate.server.desk;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.UUID;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Viewer;

@RestController
@Tag(name = "Studies")
class OverviewApi {
    private final Overviews overviews;

    OverviewApi(Overviews overviews) {
        this.overviews = overviews;
    }

    @GetMapping("/api/v1/studies/{id}/overview")
    @Operation(summary = "Recruitment against target, and the CONSORT flow, at your sites")
    Overviews.Overview overview(Viewer viewer, @PathVariable UUID id) {
        return overviews.of(viewer, id);
    }
}
