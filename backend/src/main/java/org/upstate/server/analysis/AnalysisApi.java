package org.upstate.server.analysis;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Viewer;
import org.upstate.server.jobs.JobStatus;

@RestController
@Tag(name = "Analysis")
@RequestMapping("/api/v1/sessions/{id}/analysis")
class AnalysisApi {
    private final Analyses analyses;

    AnalysisApi(Analyses analyses) {
        this.analyses = analyses;
    }

    @GetMapping
    @Operation(summary = "The night's report, with what it was made from and how its latest run stands")
    Analyses.AnalysisView analysis(Viewer viewer, @PathVariable UUID id) {
        return analyses.get(viewer, id);
    }

    @GetMapping("/status")
    @Operation(summary = "How the latest run stands")
    JobStatus analysisStatus(Viewer viewer, @PathVariable UUID id) {
        return analyses.status(viewer, id);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Operation(summary = "Analyse the night again in the background, with any choices that the body changes")
    JobStatus analyseNight(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestBody(required = false) Analyses.@Nullable NewChoices choices) {
        return analyses.analyseAgain(viewer, id, choices);
    }

    @GetMapping("/files/{file}")
    @Operation(
            summary =
                    "report.html, report.json, spindles.tsv, slow_waves.tsv, a figure's ID.svg, or a figure's or table's ID.tsv")
    ResponseEntity<byte[]> analysisFile(Viewer viewer, @PathVariable UUID id, @PathVariable String file) {
        return analyses.file(viewer, id, file);
    }
}
