package org.upstate.server.access;

import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.web.Forms;

@Controller
class LoginPage {
    private final Accounts accounts;
    private final Passwords passwords;
    private final Logins logins;
    private final Institution institution;

    LoginPage(Accounts accounts, Passwords passwords, Logins logins, Institution institution) {
        this.institution = institution;
        this.passwords = passwords;
        this.logins = logins;
        this.accounts = accounts;
    }

    @GetMapping("/login")
    String login(ServerWebExchange exchange, Model model) {
        model.addAttribute("fresh", accounts.isEmpty());
        model.addAttribute("flags", exchange.getRequest().getQueryParams().keySet());
        model.addAttribute("institution", institution.isOffered());
        return "login";
    }

    @PostMapping("/login")
    String signIn(ServerWebExchange exchange, Model model) {
        Map<String, String> form = Forms.typed(exchange);
        return Forms.attempt(
                exchange,
                model,
                () -> passwords
                        .checkInBrowser(form.getOrDefault("username", ""), form.getOrDefault("password", ""), exchange)
                        .map(login -> "redirect:" + admit(login, exchange))
                        .orElse("redirect:/login?error"),
                () -> login(exchange, model));
    }

    private String admit(Login login, ServerWebExchange exchange) {
        if (accounts.stillHolds(login)) {
            return logins.begin(exchange, login);
        }
        logins.awaitCode(exchange, login);
        return SecondFactorPage.PATH;
    }
}
