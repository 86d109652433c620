package org.upstate.server.calendar;

import java.time.LocalDate;
import java.util.UUID;
import java.util.stream.Collectors;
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
import org.springframework.web.server.WebSession;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.schedule.VisitView;

@Controller
class CalendarPage {
    private static final String MADE = "calendar-feed";

    private final Weeks weeks;
    private final Feeds feeds;

    CalendarPage(Weeks weeks, Feeds feeds) {
        this.weeks = weeks;
        this.feeds = feeds;
    }

    @GetMapping("/calendar")
    String calendar(
            Viewer viewer,
            @RequestParam(required = false) @DateTimeFormat(iso = DateTimeFormat.ISO.DATE) @Nullable LocalDate week,
            WebSession browser,
            Model model) {
        Weeks.Week shown = weeks.of(viewer, week);
        model.addAttribute("week", shown);
        model.addAttribute(
                "movable",
                shown.sites().stream()
                        .flatMap(site -> site.lanes().stream())
                        .flatMap(lane -> lane.visits().stream())
                        .filter(visit ->
                                visit.movable() && viewer.may(Permission.ASSIGN, visit.siteId(), visit.studyId()))
                        .map(VisitView::id)
                        .collect(Collectors.toSet()));
        model.addAttribute("feeds", feeds.list(viewer));
        model.addAttribute("made", browser.getAttributes().remove(MADE));
        return "calendar";
    }

    /** The address waits in the browser's session for one viewing, so that a reload makes no second feed. */
    @PostMapping("/calendar-feeds")
    String addFeed(
            Viewer viewer, @ModelAttribute("form") Feeds.NewFeed form, ServerWebExchange exchange, WebSession browser) {
        browser.getAttributes()
                .put(
                        MADE,
                        exchange.getRequest()
                                .getURI()
                                .resolve(feeds.add(viewer, form).path())
                                .toString());
        return "redirect:/calendar#feeds";
    }

    @PostMapping("/calendar-feeds/{id}/revocation")
    String revokeFeed(Viewer viewer, @PathVariable UUID id) {
        feeds.revoke(viewer, id);
        return "redirect:/calendar#feeds";
    }
}
