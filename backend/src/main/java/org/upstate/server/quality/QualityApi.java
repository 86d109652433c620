package org.upstate.server.quality;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.UUID;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Viewer;

@RestController
@Tag(name = "Study outcomes")
class QualityApi {
    private final Quality quality;

    QualityApi(Quality quality) {
        this.quality = quality;
    }

    @GetMapping("/api/v1/studies/{id}/quality")
    @Operation(
            summary =
                    "Phase, timing, signal, cues and deviations by site and bed over time, with what drifts or stands apart")
    Quality.StudyQuality studyQuality(Viewer viewer, @PathVariable UUID id) {
        return quality.of(viewer, id);
    }
}
