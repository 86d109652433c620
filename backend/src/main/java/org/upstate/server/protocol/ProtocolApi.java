package org.upstate.server.protocol;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Viewer;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Protocols")
class ProtocolApi {
    record ProtocolText(@Nullable String yaml, @Nullable List<String> settings) {}

    private final Drafts drafts;

    ProtocolApi(Drafts drafts) {
        this.drafts = drafts;
    }

    @GetMapping("/studies/{id}/protocols")
    @Operation(summary = "A study's protocols, with their drafts")
    List<Drafts.ProtocolDraft> protocols(Viewer viewer, @PathVariable UUID id) {
        return drafts.list(viewer, id);
    }

    @PostMapping("/studies/{id}/protocols")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Start a draft from a preset")
    Drafts.ProtocolDraft addProtocol(Viewer viewer, @PathVariable UUID id, @RequestBody Drafts.NewProtocol form) {
        return drafts.add(viewer, id, form);
    }

    @GetMapping("/protocols/{id}")
    @Operation(summary = "A protocol's draft")
    Drafts.ProtocolDraft draft(Viewer viewer, @PathVariable UUID id) {
        return drafts.get(viewer, id);
    }

    @PutMapping("/protocols/{id}")
    @Operation(summary = "Save the draft, valid or not; 409 if it has changed since the version given")
    Drafts.ProtocolDraft saveDraft(Viewer viewer, @PathVariable UUID id, @RequestBody Drafts.ProtocolEdit edit) {
        return drafts.save(viewer, id, edit);
    }

    @PostMapping("/protocols/{id}/check")
    @Operation(summary = "Check a text and apply settings to it, saving nothing")
    ProtocolCheck checkProtocol(Viewer viewer, @PathVariable UUID id, @RequestBody ProtocolText text) {
        return drafts.check(viewer, id, text.yaml(), Objects.requireNonNullElse(text.settings(), List.of()));
    }

    @GetMapping("/protocols/{id}/versions")
    @Operation(summary = "The published versions, newest first")
    List<Drafts.ProtocolVersion> versions(Viewer viewer, @PathVariable UUID id) {
        return drafts.versions(viewer, id);
    }

    @PostMapping("/protocols/{id}/versions")
    @Operation(summary = "Publish a text as the next version")
    Drafts.ProtocolDraft publish(Viewer viewer, @PathVariable UUID id, @RequestBody Drafts.ProtocolEdit edit) {
        return drafts.publish(viewer, id, edit);
    }

    @GetMapping("/protocols/{id}/diff")
    @Operation(summary = "The changes between two versions; 0 is the draft")
    List<Drafts.DiffLine> diff(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(defaultValue = "1") int from,
            @RequestParam(defaultValue = "0") int to) {
        return drafts.diff(viewer, id, from, to);
    }
}
