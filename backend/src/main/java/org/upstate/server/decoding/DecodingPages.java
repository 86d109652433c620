package org.upstate.server.decoding;

import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.upstate.core.report.Report;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;

@Controller
class DecodingPages {
    private static final List<String> HEADLINES = List.of("included", "wake_auc", "peak_auc", "peak_time");

    private final Designs designs;
    private final Decodings decodings;
    private final Publications publications;

    DecodingPages(Designs designs, Decodings decodings, Publications publications) {
        this.designs = designs;
        this.decodings = decodings;
        this.publications = publications;
    }

    @GetMapping("/studies/{id}/decodings")
    String runs(Viewer viewer, @PathVariable UUID id, Model model) {
        model.addAttribute("mayAnalyse", Designs.may(viewer, Permission.ANALYSE, study(viewer, id, model)));
        model.addAttribute("decodings", decodings.of(viewer, id));
        return "decodings";
    }

    @GetMapping("/decodings/{id}")
    String run(Viewer viewer, @PathVariable UUID id, @RequestParam(defaultValue = "") String section, Model model) {
        Decodings.DecodingResult result = decodings.result(viewer, id);
        StudyDesign study = study(viewer, result.run().studyId(), model);
        model.addAttribute("result", result);
        Report report = result.report();
        if (report == null) {
            return "decoding";
        }
        Part shown = Part.named(section);
        model.addAttribute(
                "parts",
                Arrays.stream(Part.values())
                        .filter(part -> part != Part.GATE || result.predictor() != null)
                        .toList());
        model.addAttribute("shown", shown);
        model.addAttribute("figures", shown.figures(report));
        model.addAttribute("measures", shown.measures(report));
        model.addAttribute("tables", shown.tables(report));
        model.addAttribute(
                "headlines",
                report.measures().stream()
                        .filter(one -> HEADLINES.contains(one.name()))
                        .toList());
        model.addAttribute("controlled", result.run().choices().controlled());
        model.addAttribute(
                "clusterP",
                report.value("difference_p", null)
                        .or(() -> report.value("experimental_p", null))
                        .orElse(1.0));
        boolean mayPublish = shown == Part.GATE && Designs.may(viewer, Permission.DESIGN, study);
        model.addAttribute("targets", mayPublish ? publications.targets(viewer, study.id()) : List.of());
        return "decoding";
    }

    private StudyDesign study(Viewer viewer, UUID id, Model model) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, id);
        model.addAttribute("study", study);
        model.addAttribute(
                "zone", study.sites().isEmpty() ? "UTC" : study.sites().get(0).timeZone());
        return study;
    }
}
