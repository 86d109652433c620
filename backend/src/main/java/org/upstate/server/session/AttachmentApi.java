package org.upstate.server.session;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.UUID;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Viewer;

@RestController
@Tag(name = "Visits")
class AttachmentApi {
    private final Attachments attachments;

    AttachmentApi(Attachments attachments) {
        this.attachments = attachments;
    }

    @PostMapping("/api/v1/sessions/{id}/attachment")
    @Operation(summary = "Attach a night that ran with no booking to a visit, for good; it raises a deviation")
    SessionView attachNight(Viewer viewer, @PathVariable UUID id, @RequestBody Attachments.Attachment attachment) {
        return attachments.attach(viewer, id, attachment);
    }
}
