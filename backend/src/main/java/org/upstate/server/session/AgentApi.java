package org.upstate.server.session;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.security.SecurityRequirement;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.UUID;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.link.Link;
import org.upstate.core.link.Upload;
import org.upstate.server.bed.PairedBed;
import org.upstate.server.web.Sockets;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

@RestController
@Tag(name = "Agents")
@SecurityRequirement(name = "bed")
class AgentApi {
    /** A body that stalls for this long is given up, which frees its file for the agent's next try. */
    private static final Duration STALL = Duration.ofSeconds(30);

    private static final int BUFFERS_AHEAD = 16;

    private final AgentLinks links;
    private final Uploads uploads;

    /** In the morning every bed uploads at once, some slowly. On the shared threads that would hold up the pages. */
    private final Scheduler receiving = Schedulers.newBoundedElastic(256, 1000, "upload");

    private final Scheduler sealing = Schedulers.newBoundedElastic(8, 1000, "seal");

    AgentApi(AgentLinks links, Uploads uploads) {
        this.links = links;
        this.uploads = uploads;
    }

    @GetMapping(Link.SOCKET)
    @Operation(summary = "The agent's WebSocket")
    Mono<Void> link(@AuthenticationPrincipal PairedBed bed, ServerWebExchange exchange) {
        return Sockets.upgrade(exchange, new AgentConnection(bed, links));
    }

    @GetMapping(Link.FILE)
    @Operation(summary = "How much of a file is stored")
    Upload uploadSoFar(@AuthenticationPrincipal PairedBed bed, @PathVariable UUID session, @PathVariable String name)
            throws IOException {
        return uploads.progress(bed, session, name);
    }

    @PutMapping(Link.FILE)
    @Operation(
            summary = "Append bytes; 409 when the offset is not the stored size",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            content = @Content(mediaType = "application/octet-stream")))
    Mono<Upload> append(
            @AuthenticationPrincipal PairedBed bed,
            @PathVariable UUID session,
            @PathVariable String name,
            @RequestParam long offset,
            ServerHttpRequest request) {
        // A body that breaks off or stalls simply ends there. The cache keeps that from interrupting the writer.
        Sinks.Empty<Void> gone = Sinks.empty();
        Flux<DataBuffer> body =
                request.getBody().timeout(STALL).onErrorComplete().takeUntilOther(gone.asMono());
        return Mono.fromCallable(() -> store(bed, session, name, offset, body))
                .subscribeOn(receiving)
                .cache()
                .doOnCancel(gone::tryEmitEmpty);
    }

    private Upload store(PairedBed bed, UUID session, String name, long offset, Flux<DataBuffer> body)
            throws IOException {
        try (InputStream bytes = DataBufferUtils.subscriberInputStream(body, BUFFERS_AHEAD)) {
            try {
                return uploads.append(bed, session, name, offset, bytes);
            } catch (ResponseStatusException refusal) {
                // Dropping the rest would reset the connection before the agent had read the answer.
                bytes.transferTo(OutputStream.nullOutputStream());
                throw refusal;
            }
        }
    }

    @PostMapping(Link.FILE)
    @Operation(summary = "Verify and close a file; 422 when size or checksum differs, and the upload starts again")
    Mono<Upload> verify(
            @AuthenticationPrincipal PairedBed bed,
            @PathVariable UUID session,
            @PathVariable String name,
            @RequestBody Upload whole) {
        // The cache lets a long check finish though the agent has stopped waiting.
        return Mono.fromCallable(() -> uploads.verify(bed, session, name, whole))
                .subscribeOn(sealing)
                .cache();
    }

    @PreDestroy
    void stop() {
        receiving.dispose();
        sealing.dispose();
    }
}
