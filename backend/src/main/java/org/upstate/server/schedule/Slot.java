package org.upstate.server.schedule;

import java.time.LocalDate;
import java.time.LocalTime;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.format.annotation.DateTimeFormat;

/**
 * When and where one of the design's visits takes place, in the site's zone.
 *
 * @param start left out, the design's
 * @param bedId needed for a visit in a bed
 */
public record Slot(
        @Nullable String visit,

        @DateTimeFormat(iso = DateTimeFormat.ISO.DATE) @Nullable
        LocalDate day,

        @DateTimeFormat(pattern = "HH:mm") @Nullable LocalTime start,
        @Nullable UUID bedId,
        @Nullable UUID technicianId) {}
