package org.upstate.server.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.analysis.AnalysisOptions.Method;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Measure;
import org.upstate.core.report.Report;
import org.upstate.core.report.Section;
import org.upstate.core.report.Svg;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.session.NightFrames;
import org.upstate.server.web.Forms;

@Controller
@RequestMapping("/sessions/{id}/analysis")
class AnalysisPage {
    private static final List<String> HEADLINES =
            List.of("tst", "se", "n3", "spindle_density", "slow_wave_density", "stimuli");
    private static final String METHODS = "methods";

    /** A figure with its markup. */
    record Drawn(Figure figure, String svg) {}

    private final NightFrames frames;
    private final Analyses analyses;

    AnalysisPage(NightFrames frames, Analyses analyses) {
        this.frames = frames;
        this.analyses = analyses;
    }

    @GetMapping
    String analysis(
            Viewer viewer, @PathVariable UUID id, @RequestParam(defaultValue = "") String section, Model model) {
        if (!frames.open(viewer, Permission.WATCH, id, model).complete()) {
            return "redirect:/sessions/" + id;
        }
        Analyses.AnalysisView analysis = analyses.get(viewer, id);
        Report report = analysis.report();
        List<Section> sections = Arrays.stream(Section.values())
                .filter(each ->
                        report != null && report.measures().stream().anyMatch(measure -> measure.section() == each))
                .toList();
        model.addAttribute("analysis", analysis);
        model.addAttribute("sections", sections);
        if (report != null) {
            model.addAttribute(
                    "headlines",
                    report.measures().stream()
                            .filter(one ->
                                    one.condition() == null && one.value() != null && HEADLINES.contains(one.name()))
                            .toList());
        }
        if (report == null || sections.isEmpty() || section.equals(METHODS)) {
            model.addAttribute("labels", analyses.labels(viewer, id));
            model.addAttribute("detectors", Method.values());
            model.addAttribute("stages", Stage.values());
        } else {
            show(
                    report,
                    sections.stream()
                            .filter(each -> each.name().equalsIgnoreCase(section))
                            .findFirst()
                            .orElse(sections.get(0)),
                    model);
        }
        return "analysis";
    }

    @PostMapping
    String analyseAgain(Viewer viewer, @PathVariable UUID id, ServerWebExchange exchange, Model model) {
        Map<String, String> form = Forms.typed(exchange);
        return Forms.attempt(
                exchange,
                model,
                () -> {
                    analyses.analyseAgain(
                            viewer,
                            id,
                            new Analyses.NewChoices(
                                    names(form.get("signal")),
                                    names(form.get("reference")),
                                    names(form.get("channels")),
                                    method(form.get("spindles")),
                                    method(form.get("slowWaves")),
                                    Arrays.stream(Stage.values())
                                            .filter(stage -> form.containsKey("target" + stage))
                                            .toList(),
                                    form.containsKey("automaticArtefacts")));
                    return "redirect:/sessions/" + id + "/analysis";
                },
                () -> analysis(viewer, id, METHODS, model));
    }

    private static void show(Report report, Section section, Model model) {
        List<Measure> measures = report.measures().stream()
                .filter(one -> one.section() == section)
                .toList();
        model.addAttribute("shown", section);
        model.addAttribute(
                "figures",
                report.figures().stream()
                        .filter(figure -> figure.section() == section)
                        .map(figure -> new Drawn(figure, Svg.inline(figure)))
                        .toList());
        model.addAttribute("measures", measures);
        model.addAttribute("byCondition", measures.stream().anyMatch(one -> one.condition() != null));
        model.addAttribute("measuresTable", report.measuresTable(section));
        model.addAttribute(
                "tables",
                report.tables().stream()
                        .filter(table -> table.section() == section)
                        .toList());
    }

    private static @Nullable List<String> names(@Nullable String typed) {
        return typed == null
                ? null
                : Arrays.stream(typed.split("[,;]"))
                        .filter(name -> !name.isBlank())
                        .toList();
    }

    private static @Nullable Method method(@Nullable String typed) {
        return Arrays.stream(Method.values())
                .filter(method -> method.name().equals(typed))
                .findFirst()
                .orElse(null);
    }
}
