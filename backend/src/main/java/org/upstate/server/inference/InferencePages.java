package org.upstate.server.inference;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Forms;

/** A study's outcomes, their printable report, and the plan. */
@Controller
@RequestMapping("/studies/{id}")
class InferencePages {
    private final Designs designs;
    private final Plans plans;
    private final StudyOutcomes outcomes;
    private final Methods methods;

    InferencePages(Designs designs, Plans plans, StudyOutcomes outcomes, Methods methods) {
        this.designs = designs;
        this.plans = plans;
        this.outcomes = outcomes;
        this.methods = methods;
    }

    @GetMapping("/outcomes")
    String outcomes(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(required = false) @Nullable Integer version,
            Model model) {
        show(viewer, id, model);
        model.addAttribute("outcome", outcomes.of(viewer, id, version));
        model.addAttribute("newest", plans.get(viewer, id, null).version());
        return "study-outcomes";
    }

    @GetMapping("/report")
    String report(Viewer viewer, @PathVariable UUID id, Model model) {
        show(viewer, id, model);
        model.addAttribute("outcome", outcomes.export(viewer, id, null, "the printable report"));
        model.addAttribute("methods", methods.of(viewer, id));
        model.addAttribute("today", LocalDate.now(ZoneOffset.UTC));
        return "study-report";
    }

    @GetMapping("/plan")
    String plan(Viewer viewer, @PathVariable UUID id, Model model) {
        show(viewer, id, model);
        model.addAttribute("versions", plans.all(viewer, id));
        return "plan";
    }

    @GetMapping("/sample-size")
    String sampleSize(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute("given") SampleSize.Assumptions given,
            ServerWebExchange exchange,
            Model model) {
        show(viewer, id, model);
        return Forms.attempt(
                exchange,
                model,
                () -> {
                    model.addAttribute("size", given.test() == null ? null : SampleSize.of(given));
                    return "sample-size";
                },
                () -> "sample-size");
    }

    private void show(Viewer viewer, UUID id, Model model) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, id);
        model.addAttribute("study", study);
        model.addAttribute("mayAnalyse", Designs.may(viewer, Permission.ANALYSE, study));
    }
}
