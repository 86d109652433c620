package org.upstate.server.site;

import java.time.ZoneId;
import java.util.List;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.web.Forms;

@Controller
class SitePages {
    private static final List<String> ZONES = ZoneId.getAvailableZoneIds().stream()
            .filter(zone -> zone.contains("/"))
            .sorted()
            .toList();

    private final Sites sites;

    SitePages(Sites sites) {
        this.sites = sites;
    }

    @GetMapping("/sites")
    String list(Viewer viewer, Model model) {
        model.addAttribute("sites", sites.list(viewer));
        offerSettings(viewer, model);
        return "sites";
    }

    @PostMapping("/sites")
    String add(Viewer viewer, @ModelAttribute("form") Sites.Settings form, ServerWebExchange exchange, Model model) {
        return Forms.attempt(exchange, model, () -> to(sites.add(viewer, form).id()), () -> list(viewer, model));
    }

    @GetMapping("/sites/{id}")
    String site(Viewer viewer, @PathVariable UUID id, Model model) {
        model.addAttribute("site", sites.get(viewer, id));
        model.addAttribute("mayEquip", viewer.may(Permission.MANAGE_BEDS, id, null));
        offerSettings(viewer, model);
        return "site";
    }

    @PostMapping("/sites/{id}")
    String edit(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute("form") Sites.Settings form,
            ServerWebExchange exchange,
            Model model) {
        return Forms.attempt(
                exchange, model, () -> to(sites.edit(viewer, id, form).id()), () -> site(viewer, id, model));
    }

    @PostMapping("/sites/{id}/amplifiers")
    String addAmplifier(
            Viewer viewer,
            @PathVariable UUID id,
            @ModelAttribute("form") Sites.NewAmplifier form,
            ServerWebExchange exchange,
            Model model) {
        return Forms.attempt(
                exchange, model, () -> to(sites.addAmplifier(viewer, id, form).id()), () -> site(viewer, id, model));
    }

    @PostMapping("/amplifiers/{id}/removal")
    String removeAmplifier(Viewer viewer, @PathVariable UUID id) {
        return to(sites.removeAmplifier(viewer, id));
    }

    private static void offerSettings(Viewer viewer, Model model) {
        model.addAttribute("mayEdit", viewer.mayEverywhere(Permission.MANAGE_BEDS));
        model.addAttribute("zones", ZONES);
    }

    private static String to(UUID site) {
        return "redirect:/sites/" + site;
    }
}
