package org.upstate.server.calendar;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.upstate.server.schedule.VisitView;

/** Writes visits as RFC 5545 text. Times are in UTC, which no change of the clocks can make ambiguous. */
final class ICalendar {
    private static final int LINE_BYTES = 75;
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private ICalendar() {}

    static String of(String site, List<VisitView> visits, Instant now) {
        List<String> lines = new ArrayList<>(List.of(
                "BEGIN:VCALENDAR",
                "VERSION:2.0",
                "PRODID:-//Upstate//Visits//EN",
                "X-WR-CALNAME:" + text("Upstate: " + site)));
        for (VisitView visit : visits) {
            lines.addAll(List.of(
                    "BEGIN:VEVENT",
                    "UID:" + visit.id(),
                    "SEQUENCE:" + visit.version(),
                    "DTSTAMP:" + TIME.format(now),
                    "DTSTART:" + TIME.format(visit.startsAt()),
                    "DTEND:" + TIME.format(visit.endsAt()),
                    "SUMMARY:" + text(visit.participant() + ": " + visit.visit()),
                    "LOCATION:" + text(visit.bed() == null ? site : site + ", " + visit.bed()),
                    "END:VEVENT"));
        }
        lines.add("END:VCALENDAR");
        return lines.stream().map(ICalendar::folded).collect(Collectors.joining());
    }

    private static String text(String plain) {
        return plain.replaceAll("[\\\\;,]", "\\\\$0").replaceAll("\\R", "\\\\n").replaceAll("[\\p{Cc}&&[^\\t]]", "");
    }

    private static String folded(String line) {
        StringBuilder out = new StringBuilder();
        int used = 0;
        for (int point : line.codePoints().toArray()) {
            int bytes = Character.toString(point).getBytes(StandardCharsets.UTF_8).length;
            if (used + bytes > LINE_BYTES) {
                out.append("\r\n ");
                used = 1;
            }
            out.appendCodePoint(point);
            used += bytes;
        }
        return out.append("\r\n").toString();
    }
}
