package org.upstate.server.schedule;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A booked visit, without its arm.
 *
 * @param version to be sent back with an edit, so that a stale one is refused
 * @param sessionId its newest night
 */
public record VisitView(
        UUID id,
        long version,
        UUID studyId,
        UUID participantId,
        String participant,
        String visit,
        UUID siteId,
        String site,
        String timeZone,
        Instant startsAt,
        Instant endsAt,
        @Nullable UUID bedId,
        @Nullable String bed,
        @Nullable UUID technicianId,
        @Nullable String technician,
        State state,
        @Nullable UUID sessionId,
        List<Deviation> deviations) {
    /** What has become of a visit. */
    public enum State {
        BOOKED,
        ATTENDED,
        MISSED,
        CANCELLED
    }

    public LocalDate day() {
        return LocalDate.ofInstant(startsAt, ZoneId.of(timeZone));
    }

    public LocalTime start() {
        return LocalTime.ofInstant(startsAt, ZoneId.of(timeZone));
    }

    public LocalTime end() {
        return LocalTime.ofInstant(endsAt, ZoneId.of(timeZone));
    }

    public boolean movable() {
        return state == State.BOOKED || state == State.MISSED;
    }
}
