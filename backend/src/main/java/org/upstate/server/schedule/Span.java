package org.upstate.server.schedule;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;

/** A stretch of time, which holds its start and not its end. */
record Span(Instant start, Instant end) {
    private static final int MORNING_HOUR = 6;

    /**
     * A visit keeps its length when the clocks change. A start that they skip comes as much later, and one that they
     * repeat is the first.
     */
    static Span of(LocalDate day, LocalTime time, int minutes, ZoneId zone) {
        Instant start = ZonedDateTime.of(day, time, zone).toInstant();
        return new Span(start, start.plus(Duration.ofMinutes(minutes)));
    }

    /** Until the noon after the night, so that tomorrow's sleeper never gets it. Before 06:00, "tonight" has begun. */
    static Span tonight(ZonedDateTime from) {
        ZonedDateTime noon =
                from.plusDays(from.getHour() < MORNING_HOUR ? 0 : 1).with(LocalTime.NOON);
        return new Span(from.toInstant(), noon.toInstant());
    }
}
