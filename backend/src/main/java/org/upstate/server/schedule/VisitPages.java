package org.upstate.server.schedule;

import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.format.annotation.DateTimeFormat;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.design.Design;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.site.Sites;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Forms;

@Controller
class VisitPages {
    /** The day from which to look for a series. */
    public record From(
            @DateTimeFormat(iso = DateTimeFormat.ISO.DATE) @Nullable
            LocalDate from) {}

    private final Visits visits;
    private final VisitLists lists;
    private final Participants participants;
    private final Designs designs;
    private final Sites sites;

    VisitPages(Visits visits, VisitLists lists, Participants participants, Designs designs, Sites sites) {
        this.visits = visits;
        this.lists = lists;
        this.participants = participants;
        this.designs = designs;
        this.sites = sites;
    }

    @GetMapping("/studies/{id}/visits")
    String ofStudy(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(defaultValue = "") String search,
            @RequestParam(defaultValue = "COMING") VisitLists.Filter show,
            @RequestParam(defaultValue = "1") int page,
            Model model) {
        model.addAttribute("study", designs.get(viewer, Permission.WATCH, id));
        model.addAttribute("visits", lists.ofStudy(viewer, id, search, show, page));
        model.addAttribute("search", search);
        model.addAttribute("show", show);
        model.addAttribute("filters", VisitLists.Filter.values());
        return "visits";
    }

    @GetMapping("/participants/{id}/visits")
    String ofParticipant(Viewer viewer, @PathVariable UUID id, Model model) {
        ParticipantView person = participants.get(viewer, Permission.WATCH, id);
        StudyDesign study = designs.unchecked(person.studyId());
        List<Visits.Step> steps = visits.steps(viewer, id);
        model.addAttribute("person", person);
        model.addAttribute("study", study);
        model.addAttribute("steps", steps);
        model.addAttribute(
                "anyOpen", steps.stream().anyMatch(step -> step.booked() == null && step.obstacle() == null));
        model.addAttribute(
                "others",
                lists.ofParticipant(viewer, id).stream()
                        .filter(visit -> visit.state() == VisitView.State.CANCELLED
                                || study.design().visit(visit.visit()).isEmpty())
                        .toList());
        model.addAttribute("beds", sites.beds(viewer, person.siteId()));
        model.addAttribute("technicians", sites.technicians(viewer, person.siteId(), person.studyId()));
        model.addAttribute(
                "mayChange", study.lockedAt() == null && viewer.may(Permission.ASSIGN, person.siteId(), study.id()));
        return "participant-visits";
    }

    @GetMapping("/participants/{id}/free-series")
    String freeSeries(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute("asked") From asked,
            ServerWebExchange exchange,
            Model model) {
        return Forms.attempt(
                exchange,
                model,
                () -> {
                    model.addAttribute(
                            "series", visits.nextFree(viewer, id, asked.from()).slots());
                    return ofParticipant(viewer, id, model);
                },
                () -> ofParticipant(viewer, id, model));
    }

    @PostMapping("/participants/{id}/visits")
    String book(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute("form") Visits.Series form,
            ServerWebExchange exchange,
            Model model) {
        Design design = designs.unchecked(
                        participants.get(viewer, Permission.ASSIGN, id).studyId())
                .design();
        List<Slot> slots = form.slots();
        if ("series".equals(Forms.typed(exchange).get("key"))
                && slots != null
                && slots.stream()
                        .allMatch(slot -> slot.day() != null
                                && design.visit(String.valueOf(slot.visit())).isPresent())) {
            // A refused series is shown again as it was typed.
            model.addAttribute("series", slots);
        }
        return attempt(viewer, id, exchange, model, () -> visits.book(viewer, id, form));
    }

    @PostMapping("/visits/{id}/move")
    String move(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute("form") Visits.Move form,
            ServerWebExchange exchange,
            Model model) {
        UUID owner = owner(viewer, id);
        return Forms.attempt(
                exchange,
                model,
                () -> {
                    VisitView moved = visits.move(viewer, id, form);
                    return Forms.typed(exchange).containsKey("calendar")
                            ? "redirect:/calendar?week=" + moved.day()
                            : back(owner);
                },
                () -> ofParticipant(viewer, owner, model));
    }

    @PostMapping("/visits/{id}/cancellation")
    String cancel(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute("form") Visits.Change form,
            ServerWebExchange exchange,
            Model model) {
        return attempt(viewer, owner(viewer, id), exchange, model, () -> visits.cancel(viewer, id, form));
    }

    @PostMapping("/visits/{id}/attendance")
    String attend(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute("form") Visits.Change form,
            ServerWebExchange exchange,
            Model model) {
        return attempt(viewer, owner(viewer, id), exchange, model, () -> visits.attend(viewer, id, form));
    }

    private String attempt(Viewer viewer, UUID participant, ServerWebExchange exchange, Model model, Runnable change) {
        return Forms.attempt(
                exchange,
                model,
                () -> {
                    change.run();
                    return back(participant);
                },
                () -> ofParticipant(viewer, participant, model));
    }

    private UUID owner(Viewer viewer, UUID visit) {
        return lists.get(viewer, Permission.ASSIGN, visit).participantId();
    }

    private static String back(UUID participant) {
        return "redirect:/participants/" + participant + "/visits";
    }
}
