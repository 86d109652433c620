package org.upstate.server.audit.trail;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Viewer;
import org.upstate.server.database.Blocking;
import org.upstate.server.web.Page;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Each route stands twice: for one study, and for the whole server. */
@RestController
@Tag(name = "Audit")
@RequestMapping({"/api/v1/audit", "/api/v1/studies/{id}/audit"})
class TrailApi {
    private final Trail trail;

    TrailApi(Trail trail) {
        this.trail = trail;
    }

    @GetMapping
    @Operation(summary = "Entries that hold the search text, the newest first")
    Page<Trail.Entry> auditEntries(
            Viewer viewer,
            @PathVariable(required = false) @Nullable UUID id,
            @RequestParam(required = false) @Nullable UUID record,
            @RequestParam(defaultValue = "") String search,
            @RequestParam(defaultValue = "1") int page) {
        return trail.search(viewer, id, record, search, page);
    }

    @GetMapping("/check")
    @Operation(summary = "Check the whole hash chain")
    Trail.Check checkAudit(Viewer viewer, @PathVariable(required = false) @Nullable UUID id) {
        return trail.check(viewer, id);
    }

    @GetMapping("/export")
    @Operation(summary = "Every entry as CSV, the oldest first")
    ResponseEntity<Flux<String>> exportAudit(Viewer viewer, @PathVariable(required = false) @Nullable UUID id) {
        trail.noteExport(viewer, id);
        Flux<String> rows = Blocking.call(() -> trail.after(viewer, id, 0))
                .expand(batch -> batch.size() < Trail.EXPORT_BATCH
                        ? Mono.empty()
                        : Blocking.call(() -> trail.after(
                                viewer, id, batch.get(batch.size() - 1).number())))
                .map(batch -> batch.stream().map(TrailApi::row).collect(Collectors.joining()));
        return ResponseEntity.ok()
                .contentType(MediaType.parseMediaType("text/csv;charset=UTF-8"))
                .header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=audit.csv")
                .body(rows.startWith("number,at,actor,action,subject,content,previous_hash,hash\r\n"));
    }

    private static String row(Trail.Entry entry) {
        // A spreadsheet would run a user name that starts like a formula.
        String actor = entry.actor().replaceFirst("^[=+@-]", "'$0");
        return Stream.of(
                        entry.number(),
                        entry.at(),
                        actor,
                        entry.action(),
                        entry.subject(),
                        entry.content(),
                        entry.previousHash(),
                        entry.hash())
                .map(cell -> '"' + String.valueOf(cell).replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(",", "", "\r\n"));
    }
}
