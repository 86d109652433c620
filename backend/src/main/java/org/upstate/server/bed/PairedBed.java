package org.upstate.server.bed;

import java.util.UUID;
import org.upstate.server.audit.Actor;

/**
 * The bed whose token came with a request. An agent's route gets it with {@code @AuthenticationPrincipal}.
 *
 * @param tokenHash for {@link Beds#isStillPaired}
 */
public record PairedBed(UUID id, String tokenHash) implements Actor {
    /** For work on a bed's behalf, which no token brought. */
    public PairedBed(UUID id) {
        this(id, "");
    }

    @Override
    public String auditName() {
        return "bed " + id;
    }

    @Override
    public String toString() {
        return auditName();
    }
}
