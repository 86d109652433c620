package org.upstate.server.access;

import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.database.Blocking;
/** Tells the layout whether to link the administrator's pages. It is looked up only when a page is rendered. */
@ControllerAdvice
class Navigation {
    private final Accounts accounts;

    Navigation(Accounts accounts) {
        this.accounts = accounts;
    }

    @ModelAttribute
    void addAdministrator(ServerWebExchange exchange, Model model) {
        model.addAttribute("administrator", exchange.getPrincipal().flatMap(who -> Blocking.call(() -> accounts.viewer(who.getName()).filter(Viewer::isAdministrator).isPresent())));
    }
}
