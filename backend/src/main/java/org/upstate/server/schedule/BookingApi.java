package org.upstate.server.schedule;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.security.SecurityRequirement;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.core.link.Agenda;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.Link;
import org.upstate.core.protocol.Presets;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.PairedBed;
import org.upstate.server.web.Refusals;

@RestController
@Tag(name = "Assignments")
class BookingApi {
    private static final String TONIGHT = "/api/v1/beds/{id}/assignment";

    private final Bookings bookings;
    private final Handouts handouts;

    BookingApi(Bookings bookings, Handouts handouts) {
        this.handouts = handouts;
        this.bookings = bookings;
    }

    @GetMapping("/api/v1/presets")
    @Operation(summary = "The names of the preset protocols")
    List<String> presets() {
        return List.copyOf(Presets.names());
    }

    @GetMapping(TONIGHT)
    @Operation(summary = "Tonight's assignment, without its arm; 404 when there is none")
    BookingView tonight(Viewer viewer, @PathVariable UUID id) {
        return bookings.tonight(viewer, id).orElseThrow(() -> Refusals.notFound("assignment"));
    }

    @PutMapping(TONIGHT)
    @Operation(summary = "Give the bed tonight's assignment, in place of any other")
    BookingView assign(Viewer viewer, @PathVariable UUID id, @RequestBody Bookings.Tonight tonight) {
        return bookings.assign(viewer, id, tonight);
    }

    @DeleteMapping(TONIGHT)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Withdraw tonight's assignment")
    void withdraw(Viewer viewer, @PathVariable UUID id) {
        bookings.cancel(viewer, id);
    }

    @GetMapping(Link.ASSIGNMENT)
    @SecurityRequirement(name = "bed")
    @Operation(summary = "What this bed runs tonight; 404 when it has nothing")
    Assignment assignment(@AuthenticationPrincipal PairedBed bed) {
        return handouts.agenda(bed).bookings().stream()
                .filter(booked -> booked.dueAt(Instant.now()))
                .findFirst()
                .orElseThrow(() -> Refusals.notFound("assignment"));
    }

    @GetMapping(Link.AGENDA)
    @SecurityRequirement(name = "bed")
    @Operation(summary = "This bed's bookings for the next 14 days, with all that it takes to run them")
    Agenda agenda(@AuthenticationPrincipal PairedBed bed) {
        return handouts.agenda(bed);
    }

    @GetMapping(Link.SOUND)
    @SecurityRequirement(name = "bed")
    @Operation(summary = "A sound that the agenda names")
    byte[] bookedSound(@AuthenticationPrincipal PairedBed bed, @PathVariable String sha256) {
        return handouts.sound(bed, sha256);
    }
}
