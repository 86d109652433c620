package org.upstate.server.people;

import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.access.ApiTokens;
import org.upstate.server.access.Institution;
import org.upstate.server.access.People;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Role;
import org.upstate.server.access.SecondFactors;
import org.upstate.server.access.Throttle;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Studies;
import org.upstate.server.web.Forms;

@Controller
class PeoplePages {
    private final People people;
    private final ApiTokens tokens;
    private final Studies studies;
    private final Throttle throttle;
    private final SecondFactors factors;
    private final Institution institution;

    PeoplePages(
            People people,
            ApiTokens tokens,
            Studies studies,
            Throttle throttle,
            SecondFactors factors,
            Institution institution) {
        this.factors = factors;
        this.institution = institution;
        this.throttle = throttle;
        this.people = people;
        this.tokens = tokens;
        this.studies = studies;
    }

    @GetMapping("/people")
    String people(Viewer viewer, Model model) {
        model.addAttribute("people", people.list(viewer));
        model.addAttribute("roles", Role.values());
        model.addAttribute("sites", studies.sites(viewer, Permission.WATCH));
        model.addAttribute("studies", studies.studies(viewer));
        return "people";
    }

    @GetMapping("/account")
    String account(Viewer viewer, Model model) {
        model.addAttribute("grants", people.ownGrants(viewer));
        model.addAttribute("tokens", tokens.list(viewer));
        model.addAttribute("recoveryCodes", factors.recoveryCodesLeft(viewer).orElse(null));
        return "account";
    }

    @GetMapping("/welcome")
    String welcome(@RequestParam(defaultValue = "") String token, ServerWebExchange exchange, Model model) {
        model.addAttribute("invited", invited(token, exchange).username());
        model.addAttribute("token", token);
        model.addAttribute("institution", institution.isOffered());
        return "welcome";
    }

    @PostMapping("/welcome")
    String accept(ServerWebExchange exchange, Model model) {
        Map<String, String> form = Forms.typed(exchange);
        String token = form.getOrDefault("token", "");
        return Forms.attempt(
                exchange,
                model,
                () -> {
                    people.accept(invited(token, exchange), token, form.get("password"), form.get("repeatedPassword"));
                    return "redirect:/login?changed";
                },
                () -> welcome(token, exchange, model));
    }

    private Viewer invited(String token, ServerWebExchange exchange) {
        return throttle.guess("invitation", exchange, () -> people.invited(token));
    }
}
