package org.upstate.server.schedule;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.format.annotation.DateTimeFormat;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.web.Page;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Visits")
class VisitApi {
    private final Visits visits;
    private final VisitLists lists;

    VisitApi(Visits visits, VisitLists lists) {
        this.visits = visits;
        this.lists = lists;
    }

    @GetMapping("/studies/{id}/visits")
    @Operation(summary = "A study's visits, with their deviations")
    Page<VisitView> studyVisits(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(defaultValue = "") String search,
            @RequestParam(defaultValue = "ALL") VisitLists.Filter show,
            @RequestParam(defaultValue = "1") int page) {
        return lists.ofStudy(viewer, id, search, show, page);
    }

    @GetMapping("/participants/{id}/visits")
    @Operation(summary = "A participant's visits")
    List<VisitView> participantVisits(Viewer viewer, @PathVariable UUID id) {
        return lists.ofParticipant(viewer, id);
    }

    @GetMapping("/participants/{id}/free-series")
    @Operation(summary = "The next free series for the visits that are not booked; 409 when there is none")
    Visits.Series freeSeries(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(required = false) @DateTimeFormat(iso = DateTimeFormat.ISO.DATE) @Nullable LocalDate from) {
        return visits.nextFree(viewer, id, from);
    }

    @PostMapping("/participants/{id}/visits")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Book visits, all or none; 409 when a bed, a technician or the participant is taken")
    List<VisitView> bookVisits(Viewer viewer, @PathVariable UUID id, @RequestBody Visits.Series series) {
        return visits.book(viewer, id, series);
    }

    @GetMapping("/visits/{id}")
    @Operation(summary = "One visit")
    VisitView visit(Viewer viewer, @PathVariable UUID id) {
        return lists.get(viewer, Permission.WATCH, id);
    }

    @PostMapping("/visits/{id}/move")
    @Operation(summary = "Move a visit, with a reason")
    VisitView moveVisit(Viewer viewer, @PathVariable UUID id, @RequestBody Visits.Move move) {
        return visits.move(viewer, id, move);
    }

    @PostMapping("/visits/{id}/cancellation")
    @Operation(summary = "Cancel a visit, with a reason")
    VisitView cancelVisit(Viewer viewer, @PathVariable UUID id, @RequestBody Visits.Change change) {
        return visits.cancel(viewer, id, change);
    }

    @PostMapping("/visits/{id}/attendance")
    @Operation(summary = "Mark a visit that runs no protocol as attended")
    VisitView attendVisit(Viewer viewer, @PathVariable UUID id, @RequestBody Visits.Change change) {
        return visits.attend(viewer, id, change);
    }
}
