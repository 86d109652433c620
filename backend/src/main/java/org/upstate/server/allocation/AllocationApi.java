package org.upstate.server.allocation;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.design.BalanceForecast;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Forms;
import org.upstate.server.web.Reason;
import org.upstate.server.web.Refusals;

@RestController
@Tag(name = "Allocation")
@RequestMapping("/api/v1")
class AllocationApi {
    private static final String ONE = "/participants/{id}/allocation";
    private static final String STUDY = "/studies/{id}";
    private static final int LARGEST_LIST_MB = 5;

    /** Why the arm must be known, and the asker's own password. */
    record Emergency(@Nullable String reason, @Nullable String password) {}

    /** How many rows the stored list has. */
    record StoredList(int rows) {}

    private final Allocations allocations;
    private final AllocationLists lists;
    private final Balances balances;
    private final Designs designs;

    AllocationApi(Allocations allocations, AllocationLists lists, Balances balances, Designs designs) {
        this.allocations = allocations;
        this.lists = lists;
        this.balances = balances;
        this.designs = designs;
    }

    @GetMapping(ONE)
    @Operation(summary = "The allocation, without the arms while you are blinded; 404 before randomisation")
    AllocationView allocation(Viewer viewer, @PathVariable UUID id) {
        return allocations.of(viewer, id).orElseThrow(() -> Refusals.notFound("allocation yet"));
    }

    @PostMapping(ONE)
    @Operation(summary = "Randomise; 409 before eligibility and consent. Asking again changes nothing")
    AllocationView randomise(Viewer viewer, @PathVariable UUID id) {
        return allocations.randomise(viewer, id);
    }

    @PostMapping(ONE + "/replacement")
    @Operation(summary = "Give a drop-out's cell to the next participant of the stratum")
    AllocationView replace(Viewer viewer, @PathVariable UUID id, @RequestBody Reason why) {
        return allocations.replace(viewer, id, why.reason());
    }

    @PostMapping(ONE + "/unblinding")
    @Operation(summary = "Learn one participant's arms in an emergency")
    AllocationView unblind(Viewer viewer, @PathVariable UUID id, @RequestBody Emergency emergency) {
        return allocations.unblind(viewer, id, emergency.reason(), emergency.password());
    }

    @GetMapping(STUDY + "/balance")
    @Operation(summary = "The groups' sizes by stratum, and the sealed seed")
    Balances.Balance balance(Viewer viewer, @PathVariable UUID id) {
        return balances.of(viewer, id);
    }

    @GetMapping(STUDY + "/balance/simulation")
    @Operation(summary = "How unequal the scheme leaves the groups in simulated studies")
    List<BalanceForecast> simulateBalance(
            Viewer viewer, @PathVariable UUID id, @RequestParam(defaultValue = "40") int participants) {
        return balances.simulate(viewer, id, participants);
    }

    @GetMapping(STUDY + "/allocations")
    @Operation(summary = "Every allocation at your sites; 403 while you are blinded")
    List<Balances.Unblinded> allocations(Viewer viewer, @PathVariable UUID id) {
        return balances.export(viewer, id);
    }

    @PostMapping(STUDY + "/allocation-list")
    @Operation(summary = "Store the CSV or Excel file that is the body as the allocation list")
    StoredList uploadList(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(defaultValue = "The list") String name,
            ServerWebExchange exchange) {
        return new StoredList(lists.upload(viewer, id, name, Forms.file(exchange, LARGEST_LIST_MB)));
    }

    @PostMapping(STUDY + "/lock")
    @Operation(summary = "Close the study to changes and unblind it, for good")
    StudyDesign lock(Viewer viewer, @PathVariable UUID id, @RequestBody Reason why) {
        return designs.lock(viewer, id, why.reason());
    }
}
