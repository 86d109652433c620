package org.upstate.server.access;

import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.server.ServerWebExchange;

@Controller
class LoginPage {
    private final Accounts accounts;

    LoginPage(Accounts accounts) {
        this.accounts = accounts;
    }

    @GetMapping("/login")
    String login(ServerWebExchange exchange, Model model) {
        model.addAttribute("fresh", accounts.isEmpty());
        model.addAttribute("flags", exchange.getRequest().getQueryParams().keySet());
        return "login";
    }
}
