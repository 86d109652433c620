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
    Plans.PlanVersion plan(Viewer viewer, @PathVariable UUID id, @RequestParam(required = false) @Nullable Integer version) {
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
    StudyOutcomes.StudyOutcome studyOutcomes(Viewer viewer, @PathVariable UUID id, @RequestParam(required = false) @Nullable Integer version) {
        return outcomes.of(viewer, id, version);
    }

    @PostMapping("/studies/{id}/outcomes/eeg")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Operation(summary = "Run the plan's EEG questions in the background")
    void runGroupEeg(Viewer viewer, @PathVariable UUID id) {
        outcomes.runEeg(viewer, id);
    }

    @GetMapping("/studies/{id}/outcomes/files/{name}")
    @Operation(summary = "A figure or a table, as NUMBER-ID.svg or NUMBER-ID.tsv; answers count from 1, and the EEG's follow")
    ResponseEntity<byte[]> outcomeFile(Viewer viewer, @PathVariable UUID id, @PathVariable String name, @RequestParam(required = false) @Nullable Integer version) {
        Matcher parts = Pattern.compile("([1-9]\\d{0,2})-([a-z-]+)\\.(svg|tsv)").matcher(name);
        if (!parts.matches()) {
            throw Refusals.notFound("figure or table");
        }
        Answer answer = outcomes.export(viewer, id, version, "the outcome's " + name).all().stream().skip(Integer.parseInt(parts.group(1)) - 1).findFirst().orElseThrow(() -> Refusals.notFound("answer"));
        Stream<Figure> figures = answer.figures().stream().filter(figure -> figure.id().equals(parts.group(2)));
        return parts.group(3).equals("svg")
                ? Downloads.picture(name, figures.findFirst().orElseThrow(() -> Refusals.notFound("figure")))
                : Downloads.table(name, Stream.concat(figures.map(Figure::table), answer.tables().stream().filter(table -> table.id().equals(parts.group(2)))).findFirst().orElseThrow(() -> Refusals.notFound("table")));
    }

    @GetMapping("/studies/{id}/methods")
    @Operation(summary = "Paragraphs for a paper, made from the design, the protocols that ran and the plan")
    List<String> methods(Viewer viewer, @PathVariable UUID id) {
        return methods.of(viewer, id);
    }
}
