package org.upstate.server.desk;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Balances;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Forms;
import org.upstate.server.web.Reason;

/** A study's overview, participants, consent and allocation tabs. */
@Controller
@RequestMapping("/studies/{id}")
class StudyTabs {
    private final Designs designs;
    private final Overviews overviews;
    private final Participants participants;
    private final Enrolment enrolment;
    private final Balances balances;

    StudyTabs(Designs designs, Overviews overviews, Participants participants, Enrolment enrolment, Balances balances) {
        this.designs = designs;
        this.overviews = overviews;
        this.participants = participants;
        this.enrolment = enrolment;
        this.balances = balances;
    }

    @GetMapping
    String overview(Viewer viewer, @PathVariable UUID id, Model model) {
        show(viewer, id, Permission.ENROL, model);
        model.addAttribute("overview", overviews.of(viewer, id));
        return "overview";
    }

    @GetMapping("/participants")
    String participants(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(defaultValue = "") String search,
            @RequestParam(required = false) ParticipantView.@Nullable Status status,
            @RequestParam(defaultValue = "1") int page,
            Model model) {
        show(viewer, id, Permission.ENROL, model);
        model.addAttribute("people", participants.list(viewer, id, search, status, page));
        model.addAttribute("search", search);
        model.addAttribute("status", status);
        model.addAttribute("statuses", ParticipantView.Status.values());
        model.addAttribute("requestKey", UUID.randomUUID());
        return "participants";
    }

    @PostMapping("/participants")
    String add(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute Participants.Candidate form,
            ServerWebExchange exchange,
            Model model) {
        Participants.Candidate candidate = new Participants.Candidate(
                form.siteId(), form.code(), ParticipantPage.attributes(exchange), form.requestKey());
        return Forms.attempt(
                exchange,
                model,
                () -> "redirect:/participants/"
                        + participants.add(viewer, id, candidate).id(),
                () -> participants(viewer, id, "", null, 1, model));
    }

    @GetMapping("/participant-import")
    String importer(Viewer viewer, @PathVariable UUID id, Model model) {
        designs.get(viewer, Permission.ENROL, id);
        show(viewer, id, Permission.ENROL, model);
        return "import";
    }

    @GetMapping("/consent")
    String consent(Viewer viewer, @PathVariable UUID id, Model model) {
        show(viewer, id, Permission.DESIGN, model);
        model.addAttribute("forms", enrolment.forms(viewer, id));
        return "consent";
    }

    @PostMapping("/consent")
    String addForm(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute Enrolment.NewForm form,
            ServerWebExchange exchange,
            Model model) {
        return Forms.attempt(
                exchange,
                model,
                () -> {
                    enrolment.addForm(viewer, id, form);
                    return "redirect:/studies/" + id + "/consent";
                },
                () -> consent(viewer, id, model));
    }

    @GetMapping("/allocation")
    String allocation(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(required = false) @Nullable Integer participants,
            Model model) {
        StudyDesign study = show(viewer, id, Permission.LOCK, model);
        model.addAttribute("balance", balances.of(viewer, id));
        model.addAttribute("mayUpload", study.lockedAt() == null && Designs.may(viewer, Permission.SEE_ARMS, study));
        model.addAttribute(
                "size",
                participants == null
                        ? Math.max(
                                2,
                                study.sites().stream()
                                        .mapToInt(StudyDesign.Recruiting::target)
                                        .sum())
                        : participants);
        model.addAttribute("forecasts", participants == null ? null : balances.simulate(viewer, id, participants));
        return "allocation";
    }

    @PostMapping("/lock")
    String lock(
            Viewer viewer, @PathVariable UUID id, @ModelAttribute Reason why, ServerWebExchange exchange, Model model) {
        return Forms.attempt(
                exchange,
                model,
                () -> "redirect:/studies/"
                        + designs.lock(viewer, id, why.reason()).id() + "/allocation",
                () -> allocation(viewer, id, null, model));
    }

    /** Gives the page its study, and the sites at which the viewer may use its forms. */
    private StudyDesign show(Viewer viewer, UUID id, Permission forForms, Model model) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, id);
        model.addAttribute("study", study);
        model.addAttribute("mayChange", study.lockedAt() == null && Designs.may(viewer, forForms, study));
        model.addAttribute(
                "sites",
                study.sites().stream()
                        .filter(site -> viewer.may(forForms, site.id(), id))
                        .toList());
        return study;
    }
}
