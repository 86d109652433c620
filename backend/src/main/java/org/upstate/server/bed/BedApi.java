package org.upstate.server.bed;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.security.SecurityRequirements;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.link.Link;
import org.upstate.core.link.Pairing;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Throttle;
import org.upstate.server.access.Viewer;

@RestController
@Tag(name = "Beds")
class BedApi {
    record NewBed(@Nullable UUID siteId, @Nullable String name) {}

    private final Beds beds;
    private final Throttle throttle;

    BedApi(Beds beds, Throttle throttle) {
        this.throttle = throttle;
        this.beds = beds;
    }

    @GetMapping("/api/v1/beds")
    @Operation(summary = "The beds at your sites")
    List<BedView> beds(Viewer viewer) {
        return beds.list(viewer);
    }

    @PostMapping("/api/v1/beds")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Add a bed")
    BedView addBed(Viewer viewer, @RequestBody NewBed bed) {
        return beds.add(viewer, bed.siteId(), bed.name());
    }

    @GetMapping("/api/v1/beds/{id}")
    @Operation(summary = "One bed")
    BedView bed(Viewer viewer, @PathVariable UUID id) {
        return beds.get(viewer, Permission.WATCH, id);
    }

    @PostMapping("/api/v1/beds/{id}/pairing-code")
    @Operation(summary = "Make a one-time pairing code, good for 30 minutes")
    Beds.PairingCode newPairingCode(Viewer viewer, @PathVariable UUID id) {
        return beds.newCode(viewer, id);
    }

    @PostMapping("/api/v1/beds/{id}/unpairing")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "End the bed's token, and any unused pairing code")
    void unpair(Viewer viewer, @PathVariable UUID id) {
        beds.unpair(viewer, id);
    }

    @PostMapping(Link.PAIR)
    @SecurityRequirements
    @Operation(summary = "Trade a pairing code for the bed's token; 403 when it is wrong, used or expired")
    Pairing pair(@RequestBody Pairing.Request request, ServerWebExchange exchange) {
        return throttle.guess("pairing", exchange, () -> beds.pair(request.code()));
    }
}
