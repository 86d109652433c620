package org.upstate.server.inference;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.core.BadInputException;
import org.upstate.core.inference.AnalysisPlan;
import org.upstate.core.inference.Answer;
import org.upstate.server.access.Viewer;
import org.upstate.server.jobs.JobStatus;
import org.upstate.server.web.Downloads;
import org.upstate.server.web.Refusals;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Study outcomes")
class InferenceApi {
    private final Plans plans;
    private final StudyOutcomes outcomes;
    private final Methods methods;

    InferenceApi(Plans plans, StudyOutcomes outcomes, Methods methods) {
        this.plans = plans;
        this.outcomes = outcomes;
        this.methods = methods;
    }

    @GetMapping("/plan-templates")
    @Operation(summary = "The analysis plan of each study template")
    Map<String, AnalysisPlan> planTemplates() {
        return TemplatePlans.ALL;
    }

    @GetMapping("/sample-size")
    @Operation(summary = "How many participants a test needs")
    SampleSize sampleSize(@ParameterObject SampleSize.Assumptions given) {
        return SampleSize.of(given);
    }

    @GetMapping("/studies/{id}/plan")
    @Operation(summary = "The analysis plan: the newest version, or the one named")
    Plans.PlanVersion plan(
            Viewer viewer, @PathVariable UUID id, @RequestParam(required = false) @Nullable Integer version) {
        return plans.get(viewer, id, version);
    }

    @PutMapping("/studies/{id}/plan")
    @Operation(summary = "Save a new version of the plan; 409 when the edited one is no longer the newest")
    Plans.PlanVersion savePlan(Viewer viewer, @PathVariable UUID id, @RequestBody Plans.PlanEdit edit) {
        return plans.save(viewer, id, edit);
    }

    @GetMapping("/studies/{id}/measures")
    @Operation(summary = "The measures that a plan can name so far, with their levels")
    List<StudyOutcomes.Available> measures(Viewer viewer, @PathVariable UUID id) {
        return outcomes.available(viewer, id);
    }

    @GetMapping("/studies/{id}/outcomes")
    @Operation(summary = "The plan's answers; only pooled, for someone who is blinded")
    StudyOutcomes.StudyOutcome studyOutcomes(
            Viewer viewer, @PathVariable UUID id, @RequestParam(required = false) @Nullable Integer version) {
        return outcomes.of(viewer, id, version);
    }

    @PostMapping("/studies/{id}/outcomes/eeg")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Operation(summary = "Run the plan's EEG questions in the background")
    void runGroupEeg(Viewer viewer, @PathVariable UUID id) {
        outcomes.runEeg(viewer, id);
    }

    @GetMapping("/studies/{id}/outcomes/eeg")
    @Operation(summary = "How the latest run of the EEG questions stands; done when there was none")
    JobStatus groupEeg(Viewer viewer, @PathVariable UUID id) {
        return outcomes.eegJob(viewer, id);
    }

    @GetMapping("/studies/{id}/outcomes/files/{name}")
    @Operation(
            summary =
                    "A figure or a table, as NUMBER-ID.svg or NUMBER-ID.tsv; answers count from 1, and the EEG's follow")
    ResponseEntity<byte[]> outcomeFile(
            Viewer viewer,
            @PathVariable UUID id,
            @PathVariable String name,
            @RequestParam(required = false) @Nullable Integer version) {
        Matcher parts = Pattern.compile("([1-9]\\d{0,2})-([a-z-]+)\\.(svg|tsv)").matcher(name);
        plans.get(viewer, id, version);
        if (!parts.matches()) {
            throw new BadInputException("A figure's or table's name has the form 1-points.svg or 1-cells.tsv.");
        }
        Answer answer = outcomes.export(viewer, id, version, "the outcome's " + name).all().stream()
                .skip(Integer.parseInt(parts.group(1)) - 1)
                .findFirst()
                .orElseThrow(() -> Refusals.notFound("answer"));
        return Downloads.figureOrTable(name, parts.group(2), answer.figures(), answer.tables());
    }

    @GetMapping("/studies/{id}/methods")
    @Operation(summary = "Paragraphs for a paper, made from the design, the protocols that ran and the plan")
    List<String> methods(Viewer viewer, @PathVariable UUID id) {
        return methods.of(viewer, id);
    }
}
