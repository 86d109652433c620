package org.upstate.server.decoding;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.core.BadInputException;
import org.upstate.core.report.HtmlReport;
import org.upstate.core.report.Report;
import org.upstate.server.access.Viewer;
import org.upstate.server.jobs.JobStatus;
import org.upstate.server.protocol.Drafts;
import org.upstate.server.web.Downloads;
import org.upstate.server.web.Refusals;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Decoding")
class DecodingApi {
    private final Decodings decodings;
    private final Publications publications;

    DecodingApi(Decodings decodings, Publications publications) {
        this.decodings = decodings;
        this.publications = publications;
    }

    @GetMapping("/studies/{id}/decodings")
    @Operation(summary = "A study's runs of decoding, the newest first, and what a new one can be made of")
    Decodings.StudyDecodings decodings(Viewer viewer, @PathVariable UUID id) {
        return decodings.of(viewer, id);
    }

    @PostMapping("/studies/{id}/decodings")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Operation(summary = "Look for reactivation in the background; what is left out takes the study's default")
    Decodings.DecodingRun startDecoding(Viewer viewer, @PathVariable UUID id, @RequestBody NewDecoding asked) {
        return decodings.start(viewer, id, asked);
    }

    @GetMapping("/decodings/{id}")
    @Operation(summary = "A run's choices, inputs and results; needs an unblinded role at every site")
    Decodings.DecodingResult decoding(Viewer viewer, @PathVariable UUID id) {
        return decodings.result(viewer, id);
    }

    @GetMapping("/decodings/{id}/status")
    @Operation(summary = "How a run stands")
    JobStatus decodingStatus(Viewer viewer, @PathVariable UUID id) {
        return decodings.run(viewer, id).status();
    }

    @GetMapping("/decodings/{id}/files/{name}")
    @Operation(summary = "report.html, predictor.json, or a figure or a table as ID.svg or ID.tsv")
    ResponseEntity<byte[]> decodingFile(Viewer viewer, @PathVariable UUID id, @PathVariable String name) {
        decodings.run(viewer, id);
        if (!name.matches("report\\.html|predictor\\.json|[a-z-]{1,40}\\.(svg|tsv)")) {
            throw new BadInputException(
                    "A run has report.html, predictor.json, and files such as auc.svg and auc.tsv.");
        }
        Decodings.DecodingResult result = decodings.export(viewer, id, name);
        Report report = result.report();
        if (report == null) {
            throw Refusals.conflict("This run has no results.");
        }
        return switch (name) {
            case "predictor.json" -> Downloads.of(name, "application/json", decodings.predictor(viewer, id));
            case "report.html" ->
                Downloads.text(
                        name,
                        "text/html",
                        HtmlReport.of(
                                report, "Reactivation", "Decoding " + id + " · Upstate " + result.softwareVersion()));
            default ->
                Downloads.figureOrTable(name, name.substring(0, name.indexOf('.')), report.figures(), report.tables());
        };
    }

    @PostMapping("/decodings/{id}/publication")
    @Operation(summary = "Publish a protocol's next version, with this run's experimental predictor gating its cues")
    Drafts.ProtocolDraft publishPredictor(
            Viewer viewer, @PathVariable UUID id, @RequestBody Publications.Publication wanted) {
        return publications.publish(viewer, id, wanted);
    }
}
