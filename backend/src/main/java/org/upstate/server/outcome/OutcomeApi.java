package org.upstate.server.outcome;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Viewer;
import org.upstate.server.web.Refusals;

@RestController
@Tag(name = "Outcomes")
@RequestMapping("/api/v1/sessions/{id}/outcome")
class OutcomeApi {
    private final Outcomes outcomes;

    OutcomeApi(Outcomes outcomes) {
        this.outcomes = outcomes;
    }

    @GetMapping
    @Operation(summary = "The night's outcome, with its inputs; 404 until the analysis is done")
    OutcomeView outcome(Viewer viewer, @PathVariable UUID id) {
        return outcomes.of(viewer, id).orElseThrow(() -> Refusals.notFound("outcome yet"));
    }

    @PostMapping
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Operation(summary = "Analyse the night again, in the background")
    void analyseAgain(Viewer viewer, @PathVariable UUID id) {
        outcomes.analyseAgain(viewer, id);
    }
}
