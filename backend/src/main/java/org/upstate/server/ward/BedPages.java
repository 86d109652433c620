package org.upstate.server.ward;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebSession;
import org.upstate.core.link.Link;
import org.upstate.core.protocol.Presets;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.BedView;
import org.upstate.server.bed.Beds;
import org.upstate.server.schedule.Bookings;
import org.upstate.server.session.Sessions;
import org.upstate.server.study.Designs;
import org.upstate.server.study.Studies;
import org.upstate.server.web.Forms;

@Controller
@RequestMapping("/beds")
class BedPages {
    /** The form that adds a bed. */
    public record BedForm(@Nullable UUID siteId, @Nullable String name) {}

    private final Beds beds;
    private final Studies studies;
    private final Bookings bookings;
    private final Sessions sessions;
    private final Designs designs;

    BedPages(Beds beds, Studies studies, Bookings bookings, Sessions sessions, Designs designs) {
        this.designs = designs;
        this.beds = beds;
        this.studies = studies;
        this.bookings = bookings;
        this.sessions = sessions;
    }

    @GetMapping
    String list(Viewer viewer, Model model) {
        model.addAttribute("beds", beds.list(viewer));
        model.addAttribute("sites", studies.sites(viewer, Permission.MANAGE_BEDS));
        return "beds";
    }

    @PostMapping
    String add(
            Viewer viewer,
            @ModelAttribute("form") BedForm form,
            ServerWebExchange exchange,
            WebSession browser,
            Model model) {
        return Forms.attempt(
                exchange,
                model,
                () -> newCode(
                        viewer, beds.add(viewer, form.siteId(), form.name()).id(), browser),
                () -> list(viewer, model));
    }

    @GetMapping("/{id}")
    String bed(Viewer viewer, @PathVariable UUID id, ServerWebExchange exchange, WebSession browser, Model model) {
        BedView bed = beds.get(viewer, Permission.WATCH, id);
        model.addAttribute("bed", bed);
        if (browser.getAttributes().remove(codeKey(id)) instanceof String code) {
            model.addAttribute("code", Link.decode(code, Beds.PairingCode.class));
        }
        model.addAttribute(
                "address",
                exchange.getRequest().getURI().resolve("/").toString().replaceFirst("/$", ""));
        model.addAttribute("booking", bookings.tonight(viewer, id).orElse(null));
        model.addAttribute("nights", sessions.list(viewer, id, 1));
        model.addAttribute("presets", Presets.names());
        model.addAttribute("mayPair", viewer.may(Permission.MANAGE_BEDS, bed.siteId(), null));
        model.addAttribute(
                "studies",
                studies.studies(viewer).stream()
                        .filter(study -> viewer.may(Permission.ASSIGN, bed.siteId(), study.id()))
                        .filter(study ->
                                designs.unchecked(study.id()).design().arms().isEmpty())
                        .toList());
        return "bed";
    }

    /** The code waits in the browser's session for one viewing, so that a reload makes no second one. */
    @PostMapping("/{id}/pairing-code")
    String newCode(Viewer viewer, @PathVariable UUID id, WebSession browser) {
        browser.getAttributes().put(codeKey(id), Link.encode(beds.newCode(viewer, id)));
        return "redirect:/beds/" + id;
    }

    @PostMapping("/{id}/unpairing")
    String unpair(Viewer viewer, @PathVariable UUID id) {
        beds.unpair(viewer, id);
        return "redirect:/beds/" + id;
    }

    @PostMapping("/{id}/assignment")
    String assign(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute("form") Bookings.Tonight form,
            ServerWebExchange exchange,
            WebSession browser,
            Model model) {
        return Forms.attempt(
                exchange,
                model,
                () -> "redirect:/beds/" + bookings.assign(viewer, id, form).bedId(),
                () -> bed(viewer, id, exchange, browser, model));
    }

    @PostMapping("/{id}/assignment/withdrawal")
    String withdraw(Viewer viewer, @PathVariable UUID id) {
        bookings.cancel(viewer, id);
        return "redirect:/beds/" + id;
    }

    private static String codeKey(UUID bed) {
        return "pairing-code:" + bed;
    }
}
