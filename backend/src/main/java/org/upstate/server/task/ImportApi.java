package org.upstate.server.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.link.Link;
import org.upstate.core.task.Score;
import org.upstate.core.trials.Mapping;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Downloads;
import org.upstate.server.web.Forms;
import org.upstate.server.web.Refusals;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Imported results")
class ImportApi {
    private static final int MOST_MEGABYTES = 24;

    /**
     * Results from a program, with no mapping.
     *
     * @param units each measure's; a row holds its value under the measure's name
     * @param factors the fields that hold levels
     * @param rows each with {@code participant}, and as needed {@code visit}, {@code phase}, {@code item}, {@code block}
     */
    record PostedResults(
            @Nullable String task,
            @Nullable Map<String, String> units,
            @Nullable List<String> factors,
            @Nullable List<Map<String, Object>> rows,
            @Nullable String reason) {}

    private final Imports imports;
    private final PastImports past;
    private final Designs designs;

    ImportApi(Imports imports, PastImports past, Designs designs) {
        this.past = past;
        this.imports = imports;
        this.designs = designs;
    }

    @PostMapping("/studies/{id}/result-files")
    @Operation(summary = "Upload the file that is the request's body, and learn its columns and any saved mapping")
    Imports.Uploaded uploadResults(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(required = false) @Nullable String task,
            @RequestParam(defaultValue = "file") String name,
            ServerWebExchange exchange) {
        designs.get(viewer, Permission.RUN_TASKS, id);
        return imports.upload(viewer, id, task, name, Forms.file(exchange, MOST_MEGABYTES));
    }

    @PostMapping("/studies/{id}/result-imports")
    @Operation(summary = "Preview an uploaded file through a mapping, or import it and save the mapping")
    Imports.ImportReport importResults(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(required = false) @Nullable UUID file,
            @RequestBody Imports.ImportOrder order) {
        designs.get(viewer, Permission.RUN_TASKS, id);
        return imports.read(viewer, id, Refusals.required(file, "uploaded file"), order);
    }

    @PostMapping("/studies/{id}/results")
    @Operation(summary = "Import rows of JSON at once; sending them again changes nothing")
    Imports.ImportReport postResults(Viewer viewer, @PathVariable UUID id, @RequestBody PostedResults posted) {
        designs.get(viewer, Permission.RUN_TASKS, id);
        List<Map<String, Object>> rows = Refusals.required(posted.rows(), "list of rows");
        Function<String, @Nullable String> field =
                name -> rows.stream().anyMatch(row -> row != null && row.containsKey(name)) ? name : null;
        Mapping mapping = new Mapping(
                column("participant"),
                null,
                field.apply("visit") == null ? null : column("visit"),
                field.apply("phase") == null ? null : column("phase"),
                field.apply(Score.ITEM),
                field.apply(Score.BLOCK),
                Objects.requireNonNullElse(posted.factors(), List.<String>of()).stream()
                        .map(name -> new Mapping.Grouping(name, column(name)))
                        .toList(),
                Refusals.required(posted.units(), "unit of each measure").entrySet().stream()
                        .map(unit -> new Mapping.Measurement(unit.getKey(), unit.getKey(), unit.getValue()))
                        .toList(),
                List.of());
        UUID file = imports.upload(
                        viewer,
                        id,
                        posted.task(),
                        "rows.json",
                        Link.encode(rows).getBytes(UTF_8))
                .id();
        return imports.read(
                viewer,
                id,
                file,
                new Imports.ImportOrder(posted.task(), mapping, null, null, null, posted.reason(), true));
    }

    @GetMapping("/studies/{id}/result-imports")
    @Operation(summary = "The imports that were made")
    List<PastImports.PastImport> pastImports(Viewer viewer, @PathVariable UUID id) {
        return past.list(viewer, id);
    }

    @GetMapping("/result-imports/{id}/file")
    @Operation(summary = "An import's original file; not for those who are blinded")
    ResponseEntity<byte[]> originalFile(Viewer viewer, @PathVariable UUID id) {
        Imports.StoredFile file = past.original(viewer, id);
        return Downloads.of(file.name(), MediaType.APPLICATION_OCTET_STREAM_VALUE, file.content());
    }

    private static Mapping.Column column(String name) {
        return new Mapping.Column(name, Map.of());
    }
}
