package org.upstate.server.task;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.security.SecurityRequirement;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.session.TaskOnsets;
import org.upstate.server.web.Refusals;
import reactor.core.publisher.Mono;

@RestController
@RequestMapping(RunnerApi.ROUTE)
@Tag(name = "A participant's link", description = "The link's token goes in Authorization: Bearer")
@SecurityRequirement(name = "token")
class RunnerApi {
    static final String ROUTE = "/api/v1/task-link";

    record Browser(@Nullable String browser) {}

    record Answers(@Nullable List<Answer> answers) {}

    record Finish(@Nullable Integer trials) {}

    private final TaskLinks links;
    private final Sittings sittings;
    private final TaskOnsets onsets;

    RunnerApi(TaskLinks links, Sittings sittings, TaskOnsets onsets) {
        this.links = links;
        this.sittings = sittings;
        this.onsets = onsets;
    }

    @GetMapping
    @Operation(summary = "What the participant has to do next")
    Sittings.Progress nextTask(ServerWebExchange exchange) {
        return sittings.progress(holder(exchange));
    }

    @GetMapping("/clock")
    @Operation(summary = "The server's steady clock, by which onsets reach the recording")
    Mono<TaskOnsets.ClockReading> serverClock() {
        return Mono.fromSupplier(onsets::now);
    }

    @PostMapping("/sittings")
    @Operation(summary = "Start the next sitting, or take it up again")
    Sittings.Begun beginSitting(ServerWebExchange exchange, @RequestBody Browser body) {
        return sittings.begin(holder(exchange), body.browser());
    }

    @PostMapping("/sittings/{sitting}/trials")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Store trials; one that is stored already stays as it is")
    void storeTrials(ServerWebExchange exchange, @PathVariable UUID sitting, @RequestBody Answers body) {
        sittings.store(holder(exchange), sitting, body.answers());
    }

    @PostMapping("/sittings/{sitting}/finish")
    @Operation(summary = "Finish and score a sitting; 409 while trials are missing")
    Sittings.Progress finishSitting(ServerWebExchange exchange, @PathVariable UUID sitting, @RequestBody Finish body) {
        return sittings.finish(holder(exchange), sitting, Refusals.required(body.trials(), "number of trials"));
    }

    @GetMapping("/files/{sha256}")
    @Operation(summary = "A picture or a sound that a step names")
    ResponseEntity<byte[]> taskFile(ServerWebExchange exchange, @PathVariable String sha256) {
        return ResponseEntity.ok()
                .contentType(MediaType.APPLICATION_OCTET_STREAM)
                .body(sittings.file(holder(exchange), sha256));
    }

    private TaskLinks.Holder holder(ServerWebExchange exchange) {
        return links.holder(exchange.getRequest().getHeaders().getFirst(HttpHeaders.AUTHORIZATION));
    }
}
