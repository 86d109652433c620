package org.upstate.server.desk;

import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.Identities;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.participant.SafetyReports;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Forms;

/** One participant, from screening to leaving. */
@Controller
@RequestMapping("/participants/{id}")
class ParticipantPage {
    private static final String ATTRIBUTE = "attribute:";
    private static final String ANSWER = "answer:";

    /** What several of the page's forms send. */
    public record Common(
            @Nullable Long version,
            @Nullable String reason,
            @Nullable String password,
            @Nullable String settings) {}

    private final Participants participants;
    private final Enrolment enrolment;
    private final Identities identities;
    private final SafetyReports reports;
    private final Allocations allocations;
    private final Designs designs;
    private final Clock clock;

    ParticipantPage(
            Participants participants,
            Enrolment enrolment,
            Identities identities,
            SafetyReports reports,
            Allocations allocations,
            Designs designs,
            Clock clock) {
        this.participants = participants;
        this.enrolment = enrolment;
        this.identities = identities;
        this.reports = reports;
        this.allocations = allocations;
        this.designs = designs;
        this.clock = clock;
    }

    @GetMapping
    String participant(Viewer viewer, @PathVariable UUID id, Model model) {
        ParticipantView person = participants.get(viewer, Permission.WATCH, id);
        List<String> may = Arrays.stream(Permission.values())
                .filter(permission -> viewer.may(permission, person.siteId(), person.studyId()))
                .map(Permission::name)
                .toList();
        model.addAttribute("person", person);
        model.addAttribute("study", designs.unchecked(person.studyId()));
        model.addAttribute("may", may);
        model.addAttribute("today", person.today(clock));
        model.addAttribute("identity", may.contains(Permission.IDENTITY.name()) ? identities.of(viewer, id) : null);
        model.addAttribute("forms", enrolment.forms(viewer, person.studyId()));
        model.addAttribute("consents", enrolment.consents(viewer, id));
        model.addAttribute("allocation", allocations.of(viewer, id).orElse(null));
        model.addAttribute("adverseEvents", reports.adverseEvents(viewer, id));
        model.addAttribute("ratings", reports.ratings(viewer, id));
        return "participant";
    }

    @PostMapping("/details")
    String details(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute Common form,
            ServerWebExchange exchange,
            Model model) {
        List<String> settings = Objects.requireNonNullElse(form.settings(), "")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .toList();
        return attempt(
                viewer,
                id,
                exchange,
                model,
                () -> participants.edit(
                        viewer,
                        id,
                        new Participants.Edit(form.version(), attributes(exchange), settings, form.reason())));
    }

    @PostMapping("/screening")
    String screen(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute Common form,
            ServerWebExchange exchange,
            Model model) {
        return attempt(
                viewer,
                id,
                exchange,
                model,
                () -> enrolment.screen(
                        viewer,
                        id,
                        new Enrolment.Screening(form.version(), prefixed(exchange, ANSWER), form.reason())));
    }

    @PostMapping("/consents")
    String consent(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute Enrolment.Signature form,
            ServerWebExchange exchange,
            Model model) {
        return attempt(viewer, id, exchange, model, () -> enrolment.consent(viewer, id, form));
    }

    @PostMapping("/allocation")
    String randomise(Viewer viewer, @PathVariable UUID id, ServerWebExchange exchange, Model model) {
        return attempt(viewer, id, exchange, model, () -> allocations.randomise(viewer, id));
    }

    @PostMapping("/replacement")
    String replace(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute Common form,
            ServerWebExchange exchange,
            Model model) {
        return attempt(viewer, id, exchange, model, () -> allocations.replace(viewer, id, form.reason()));
    }

    /** The answer is this page alone: no address shows the arms again. */
    @PostMapping("/unblinding")
    String unblind(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute Common form,
            ServerWebExchange exchange,
            Model model) {
        return Forms.attempt(
                exchange,
                model,
                () -> {
                    model.addAttribute(
                            "revealed",
                            allocations
                                    .unblind(viewer, id, form.reason(), form.password())
                                    .arms());
                    return participant(viewer, id, model);
                },
                () -> participant(viewer, id, model));
    }

    @PostMapping("/leaving")
    String leave(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute Enrolment.Leaving form,
            ServerWebExchange exchange,
            Model model) {
        return attempt(viewer, id, exchange, model, () -> enrolment.leave(viewer, id, form));
    }

    @PostMapping("/identity")
    String identity(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute Common form,
            @ModelAttribute("sent") Identities.Identity identity,
            ServerWebExchange exchange,
            Model model) {
        return attempt(
                viewer,
                id,
                exchange,
                model,
                () -> identities.change(viewer, id, new Identities.Change(form.version(), identity)));
    }

    @PostMapping("/erasure")
    String erase(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute Common form,
            ServerWebExchange exchange,
            Model model) {
        return attempt(viewer, id, exchange, model, () -> identities.erase(viewer, id, form.reason()));
    }

    @PostMapping("/adverse-events")
    String report(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute SafetyReports.AdverseEvent form,
            ServerWebExchange exchange,
            Model model) {
        return attempt(viewer, id, exchange, model, () -> reports.report(viewer, id, form));
    }

    @PostMapping("/sensations")
    String rate(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute SafetyReports.Rating form,
            ServerWebExchange exchange,
            Model model) {
        return attempt(viewer, id, exchange, model, () -> reports.rate(viewer, id, form));
    }

    static Map<String, String> attributes(ServerWebExchange exchange) {
        return prefixed(exchange, ATTRIBUTE);
    }

    private static Map<String, String> prefixed(ServerWebExchange exchange, String prefix) {
        return Forms.typed(exchange).entrySet().stream()
                .filter(field -> field.getKey().startsWith(prefix))
                .collect(Collectors.toMap(field -> field.getKey().substring(prefix.length()), Map.Entry::getValue));
    }

    private String attempt(Viewer viewer, UUID id, ServerWebExchange exchange, Model model, Runnable change) {
        return Forms.attempt(
                exchange,
                model,
                () -> {
                    change.run();
                    return "redirect:/participants/" + id;
                },
                () -> participant(viewer, id, model));
    }
}
