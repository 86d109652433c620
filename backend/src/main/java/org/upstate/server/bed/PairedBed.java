package org.upstate.server.bed;

import java.util.UUID;
import org.upstate.server.audit.Actor;

/** The bed whose token came with a request. An agent's route gets it with {@code @AuthenticationPrincipal}. */
public record PairedBed(UUID id) implements Actor {
    @Override
    public String auditName() {
        return "bed " + id;
    }
}
