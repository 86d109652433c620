package org.upstate.server.cue;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Forms;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Sounds")
class CueApi {
    private static final int MOST_MEGABYTES = 24;

    private final CueLibrary cues;
    private final Designs designs;

    CueApi(CueLibrary cues, Designs designs) {
        this.cues = cues;
        this.designs = designs;
    }

    @GetMapping("/studies/{id}/sounds")
    @Operation(summary = "A study's cue library")
    List<CueLibrary.LibrarySound> sounds(Viewer viewer, @PathVariable UUID id) {
        return cues.list(viewer, id);
    }

    @PostMapping("/studies/{id}/sounds")
    @Operation(summary = "Add the WAV file that is the request's body")
    CueLibrary.LibrarySound addSound(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(defaultValue = "") String folder,
            @RequestParam(defaultValue = "") String name,
            ServerWebExchange exchange) {
        designs.get(viewer, Permission.DESIGN, id);
        return cues.add(viewer, id, folder, name, Forms.file(exchange, MOST_MEGABYTES));
    }

    @GetMapping("/sounds/{id}")
    @Operation(summary = "A sound's WAV file")
    ResponseEntity<byte[]> sound(Viewer viewer, @PathVariable UUID id) {
        return ResponseEntity.ok()
                .contentType(MediaType.parseMediaType("audio/wav"))
                .body(cues.play(viewer, id));
    }

    @DeleteMapping("/sounds/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Remove a sound that no published protocol plays")
    void removeSound(Viewer viewer, @PathVariable UUID id) {
        cues.remove(viewer, id);
    }
}
