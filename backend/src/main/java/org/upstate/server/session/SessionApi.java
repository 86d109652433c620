package org.upstate.server.session;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.recording.Event;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.database.Blocking;
import org.upstate.server.web.Page;
import org.upstate.server.web.Sockets;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@RestController
@Tag(name = "Sessions")
class SessionApi {
    private static final String SESSION = "/api/v1/sessions/{id}";
    private static final Duration CHECK_ACCESS_EVERY = Duration.ofSeconds(5);

    private final Sessions sessions;
    private final LiveSessions live;
    private final Uploads uploads;
    private final Steering steering;
    private final Accounts accounts;

    SessionApi(Sessions sessions, LiveSessions live, Uploads uploads, Steering steering, Accounts accounts) {
        this.sessions = sessions;
        this.live = live;
        this.uploads = uploads;
        this.steering = steering;
        this.accounts = accounts;
    }

    @GetMapping("/api/v1/sessions")
    @Operation(summary = "Sessions, the newest first")
    Page<SessionView> sessions(
            Viewer viewer,
            @RequestParam(required = false) @Nullable UUID bed,
            @RequestParam(defaultValue = "1") int page) {
        return sessions.list(viewer, bed, page);
    }

    @GetMapping(SESSION)
    @Operation(summary = "One session")
    SessionView session(Viewer viewer, @PathVariable UUID id) {
        return sessions.get(viewer, Permission.WATCH, id);
    }

    @GetMapping(SESSION + "/events")
    @Operation(summary = "Up to " + Sessions.MAX_EVENTS + " events, numbered on from `after` + 1")
    List<Event> events(Viewer viewer, @PathVariable UUID id, @RequestParam(defaultValue = "0") long after) {
        return sessions.events(viewer, id, after);
    }

    @PostMapping(SESSION + "/pause")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Operation(summary = "Ask the agent to pause stimulation; 409 when it is not connected")
    void pause(Viewer viewer, @PathVariable UUID id) {
        steering.pause(viewer, id, true);
    }

    @PostMapping(SESSION + "/resume")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Operation(summary = "Ask the agent to resume stimulation; 409 when it is not connected")
    void resume(Viewer viewer, @PathVariable UUID id) {
        steering.pause(viewer, id, false);
    }

    @PostMapping(SESSION + "/commands")
    @Operation(summary = "Give one of the bedside console's commands; 409 unless the agent acknowledges it")
    Steering.Acknowledgement command(Viewer viewer, @PathVariable UUID id, @RequestBody Steering.BedCommand command) {
        return steering.command(viewer, id, command);
    }

    @GetMapping(SESSION + "/files")
    @Operation(summary = "The session's files, with size and checksum once they are verified")
    List<FileView> files(Viewer viewer, @PathVariable UUID id) {
        return sessions.files(viewer, id);
    }

    @GetMapping(SESSION + "/files/{name}")
    @Operation(summary = "Download a verified file")
    ResponseEntity<Resource> download(Viewer viewer, @PathVariable UUID id, @PathVariable String name)
            throws IOException {
        Resource file = uploads.download(viewer, id, name);
        return ResponseEntity.ok()
                .contentType(MediaType.APPLICATION_OCTET_STREAM)
                .header(
                        HttpHeaders.CONTENT_DISPOSITION,
                        ContentDisposition.attachment().filename(name).build().toString())
                .body(file);
    }

    @GetMapping("/api/v1/live")
    @Operation(summary = "A WebSocket with the link state, status, signal and new events of these sessions")
    Mono<Void> live(Viewer viewer, @RequestParam Set<UUID> session, ServerWebExchange exchange) {
        return Blocking.call(() -> session.stream()
                        .map(id -> sessions.get(viewer, Permission.WATCH, id))
                        .map(night ->
                                new LiveSessions.Watched(night.id(), night.running(), sessions.blinds(viewer, night)))
                        .toList())
                .map(nights -> live.watch(nights).takeUntilOther(accessChanges(viewer)))
                .flatMap(frames -> Sockets.upgrade(
                        exchange,
                        socket -> Mono.firstWithSignal(
                                Sockets.send(socket, frames), socket.receive().then())));
    }

    private Flux<Boolean> accessChanges(Viewer viewer) {
        return Flux.interval(CHECK_ACCESS_EVERY)
                .onBackpressureDrop()
                .concatMap(tick -> Blocking.call(() -> accounts.isUnchanged(viewer)))
                .filter(unchanged -> !unchanged);
    }
}
