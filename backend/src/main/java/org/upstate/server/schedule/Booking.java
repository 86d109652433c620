package org.upstate.server.schedule;

import jakarta.persistence.Entity;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.core.link.Assignment;
import org.upstate.server.database.Row;

/** A night in a bed. The arm leaves this class only in an {@link Assignment}, for the bed's agent. */
@Entity
@SuppressWarnings("UnusedVariable") // Queries read the fields.
class Booking extends Row {
    private static final int MORNING_HOUR = 6;

    private UUID bedId = UNSET;
    private UUID participantId = UNSET;
    private Instant startsAt = Instant.EPOCH;
    private Instant endsAt = Instant.EPOCH;
    private @Nullable Instant cancelledAt;
    private String protocolName = "";
    private String protocolYaml = "";
    private boolean sham;
    private long seed;

    Booking() {}

    Booking(
            UUID bedId,
            UUID participantId,
            ZonedDateTime from,
            String protocolName,
            String protocolYaml,
            boolean sham,
            long seed) {
        this.bedId = bedId;
        this.participantId = participantId;
        this.startsAt = from.toInstant();
        this.endsAt = endOfNight(from);
        this.protocolName = protocolName;
        this.protocolYaml = protocolYaml;
        this.sham = sham;
        this.seed = seed;
    }

    /** The noon after the night, so that tomorrow's sleeper never gets it. Before 06:00, "tonight" has begun. */
    static Instant endOfNight(ZonedDateTime from) {
        return from.plusDays(from.getHour() < MORNING_HOUR ? 0 : 1)
                .with(LocalTime.NOON)
                .toInstant();
    }

    void cancel(Instant now) {
        cancelledAt = now;
    }

    Assignment assignment(String participantCode) {
        return new Assignment(id(), participantCode, protocolYaml, sham, seed);
    }
}
