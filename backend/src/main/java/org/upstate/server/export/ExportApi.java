package org.upstate.server.export;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.UUID;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Viewer;
import org.upstate.server.web.Downloads;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

@RestController
@RequestMapping("/api/v1/studies/{id}/exports")
@Tag(name = "Exports")
class ExportApi {
    private static final String ZIP = "application/zip";
    private static final String XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
    private static final int CHUNK_BYTES = 1 << 16;

    private final Exports exports;

    ExportApi(Exports exports) {
        this.exports = exports;
    }

    @GetMapping
    @Operation(summary = "What the viewer's exports would hold, and which sittings have a scanner's trigger")
    Exports.ExportSummary exportSummary(Viewer viewer, @PathVariable UUID id) {
        return exports.summary(viewer, id);
    }

    @GetMapping("/bids.zip")
    @Operation(summary = "A BIDS data set, with shifted dates; 409 while there is no data")
    @ApiResponse(
            responseCode = "200",
            content = @Content(mediaType = ZIP, schema = @Schema(type = "string", format = "binary")))
    ResponseEntity<Flux<DataBuffer>> exportBids(Viewer viewer, @PathVariable UUID id) {
        return streamed(exports.bids(viewer, id), ZIP);
    }

    @GetMapping("/tables.zip")
    @Operation(summary = "Tidy CSV files with their dictionary; exact ones are not guarded against spreadsheets")
    @ApiResponse(
            responseCode = "200",
            content = @Content(mediaType = ZIP, schema = @Schema(type = "string", format = "binary")))
    ResponseEntity<Flux<DataBuffer>> exportCsv(
            Viewer viewer, @PathVariable UUID id, @RequestParam(defaultValue = "false") boolean exact) {
        return streamed(exports.csv(viewer, id, exact), ZIP);
    }

    @GetMapping("/tables.xlsx")
    @Operation(summary = "The same tables as a workbook")
    @ApiResponse(
            responseCode = "200",
            content = @Content(mediaType = XLSX, schema = @Schema(type = "string", format = "binary")))
    ResponseEntity<Flux<DataBuffer>> exportExcel(Viewer viewer, @PathVariable UUID id) {
        return streamed(exports.excel(viewer, id), XLSX);
    }

    @GetMapping("/spm.zip")
    @Operation(summary = "Block onsets, durations and median response times for SPM; 409 when no sitting has a trigger")
    @ApiResponse(
            responseCode = "200",
            content = @Content(mediaType = ZIP, schema = @Schema(type = "string", format = "binary")))
    ResponseEntity<Flux<DataBuffer>> exportSpm(Viewer viewer, @PathVariable UUID id) {
        return streamed(exports.spm(viewer, id), ZIP);
    }

    /** A worker writes, and waits whenever the client is not ready for more. It holds no transaction meanwhile. */
    private static ResponseEntity<Flux<DataBuffer>> streamed(Exports.Download download, String type) {
        Flux<DataBuffer> body = Flux.from(DataBufferUtils.outputStreamPublisher(
                out -> {
                    try {
                        download.content().writeTo(out);
                    } catch (IOException broken) {
                        throw new UncheckedIOException(broken);
                    }
                },
                DefaultDataBufferFactory.sharedInstance,
                task -> Schedulers.boundedElastic().schedule(task),
                CHUNK_BYTES));
        return Downloads.named(download.name(), type).body(body);
    }
}
