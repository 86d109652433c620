package org.upstate.server.setup;

import java.time.ZoneId;
import java.util.TreeSet;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.upstate.core.BadInputException;

@Controller
@RequestMapping("/setup")
class SetupPage {
    private final FirstRun firstRun;

    SetupPage(FirstRun firstRun) {
        this.firstRun = firstRun;
    }

    @GetMapping
    String show(@ModelAttribute("form") FirstRun.Form form, Model model) {
        firstRun.check(form.token());
        model.addAttribute("zones", new TreeSet<>(ZoneId.getAvailableZoneIds()));
        model.addAttribute("localZone", ZoneId.systemDefault().getId());
        return "setup";
    }

    @PostMapping
    String submit(@ModelAttribute("form") FirstRun.Form form, ServerHttpResponse response, Model model) {
        try {
            firstRun.complete(form);
            return "redirect:/login?ready";
        } catch (BadInputException mistake) {
            response.setStatusCode(HttpStatus.BAD_REQUEST);
            model.addAttribute("mistake", mistake.getMessage());
            return show(form, model);
        }
    }
}
