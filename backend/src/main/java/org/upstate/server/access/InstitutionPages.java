package org.upstate.server.access;

import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebSession;
import org.upstate.core.link.Link;
import org.upstate.server.web.Refusals;

/** The way to the OpenID Connect provider and back. Coming back makes no account: it finds one, or takes up an invitation. */
@Controller
class InstitutionPages {
    private static final Logger LOG = LoggerFactory.getLogger(InstitutionPages.class);
    private static final String VISIT = "institution-visit";
    private static final String INVITATION = "invitation";

    private final Institution institution;
    private final Accounts accounts;
    private final People people;
    private final Logins logins;
    private final Throttle throttle;

    InstitutionPages(Institution institution, Accounts accounts, People people, Logins logins, Throttle throttle) {
        this.institution = institution;
        this.accounts = accounts;
        this.people = people;
        this.logins = logins;
        this.throttle = throttle;
    }

    @GetMapping("/login/institution")
    String leave(
            @RequestParam(required = false) @Nullable String token, ServerWebExchange exchange, WebSession browser) {
        if (!institution.isOffered()) {
            throw Refusals.notFound("way to sign in");
        }
        if (token != null) {
            throttle.guess("invitation", exchange, () -> people.invited(token));
        }
        browser.getAttributes().compute(INVITATION, (name, old) -> token);
        try {
            Institution.Visit visit = institution.visit(exchange);
            browser.getAttributes().put(VISIT, Link.encode(visit));
            return "redirect:" + visit.address();
        } catch (RuntimeException error) {
            return failed(error);
        }
    }

    @GetMapping(Institution.RETURN_PATH)
    String comeBack(
            @RequestParam(defaultValue = "") String code,
            @RequestParam(defaultValue = "") String state,
            ServerWebExchange exchange,
            WebSession browser) {
        Object invitation = browser.getAttributes().remove(INVITATION);
        if (!(browser.getAttributes().remove(VISIT) instanceof String visit) || code.isBlank()) {
            return "redirect:/login?unconfirmed";
        }
        Institution.Identity identity;
        try {
            identity = institution.identify(Link.decode(visit, Institution.Visit.class), code, state);
        } catch (RuntimeException error) {
            return failed(error);
        }
        if (invitation instanceof String token) {
            people.accept(people.invited(token), token, identity);
        }
        return "redirect:"
                + accounts.signIn(identity)
                        .map(login -> logins.begin(exchange, login))
                        .orElse("/login?unknown");
    }

    private static String failed(RuntimeException error) {
        LOG.warn(
                "A sign-in at the OpenID Connect provider failed: {}",
                NestedExceptionUtils.getMostSpecificCause(error).toString());
        return "redirect:/login?unconfirmed";
    }
}
