package org.upstate.server.calendar;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.security.SecurityRequirements;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.format.annotation.DateTimeFormat;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Viewer;

@RestController
@Tag(name = "Calendar")
class CalendarApi {
    private final Weeks weeks;
    private final Feeds feeds;

    CalendarApi(Weeks weeks, Feeds feeds) {
        this.weeks = weeks;
        this.feeds = feeds;
    }

    @GetMapping("/api/v1/calendar")
    @Operation(summary = "The visits of the week that holds this day, by site and bed")
    Weeks.Week calendarWeek(
            Viewer viewer,
            @RequestParam(required = false) @DateTimeFormat(iso = DateTimeFormat.ISO.DATE) @Nullable LocalDate week) {
        return weeks.of(viewer, week);
    }

    @GetMapping("/api/v1/calendar-feeds")
    @Operation(summary = "Your iCalendar feeds")
    List<Feeds.Feed> feeds(Viewer viewer) {
        return feeds.list(viewer);
    }

    @PostMapping("/api/v1/calendar-feeds")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Make a feed of one site's visits; its path is shown this once")
    Feeds.MadeFeed addFeed(Viewer viewer, @RequestBody Feeds.NewFeed feed) {
        return feeds.add(viewer, feed);
    }

    @DeleteMapping("/api/v1/calendar-feeds/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Revoke one of your feeds")
    void revokeFeed(Viewer viewer, @PathVariable UUID id) {
        feeds.revoke(viewer, id);
    }

    @GetMapping("/feeds/{token}/visits.ics")
    @SecurityRequirements
    @Operation(summary = "A feed, for a calendar program; the token is its only credential")
    ResponseEntity<String> feed(@PathVariable String token) {
        return ResponseEntity.ok()
                .header("Content-Type", "text/calendar;charset=UTF-8")
                .body(feeds.read(token));
    }
}
