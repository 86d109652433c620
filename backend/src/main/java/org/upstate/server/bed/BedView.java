package org.upstate.server.bed;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A bed, as people see it. */
public record BedView(
        UUID id,
        String name,
        UUID siteId,
        String site,
        String timeZone,
        @Nullable Instant pairedAt,
        @Nullable Instant lastContactAt) {}
