package org.upstate.server.web;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.springframework.stereotype.Component;
import org.upstate.core.inference.Words;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Svg;

/** How templates write values. They reach it as {@code formats}. */
@Component
public class Formats {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("EEE d MMM yyyy, HH:mm z", Locale.UK);
    private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm:ss", Locale.UK);

    public String time(Instant instant, String zone) {
        return TIME.format(instant.atZone(ZoneId.of(zone)));
    }

    /** The time of day, this many seconds after the start. */
    public String clock(Instant start, double afterS, String zone) {
        return CLOCK.format(start.plusMillis(Math.round(afterS * 1000)).atZone(ZoneId.of(zone)));
    }

    public String day(LocalDate day, String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.UK).format(day);
    }

    public String duration(double seconds) {
        long minutes = Math.round(seconds / 60);
        if (seconds < 60) {
            return Math.round(seconds) + " s";
        }
        return minutes < 60 ? minutes + " min" : "%d h %02d min".formatted(minutes / 60, minutes % 60);
    }

    /** A constant or a key as a word: NOT_ARMED is "Not armed". */
    public String word(String key) {
        String words = key.replace('_', ' ').toLowerCase(Locale.ROOT);
        return words.isEmpty() ? words : words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }

    public String p(double p) {
        return Words.p(p);
    }

    /** A figure's markup, with ids of its own, since a page may hold several of one kind. */
    public String svg(Figure figure, String prefix) {
        return Svg.inline(figure)
                .replace("id=\"clip-", "id=\"" + prefix + "-")
                .replace("url(#clip-", "url(#" + prefix + "-");
    }

    public String lines(List<String> lines) {
        return String.join("\n", lines);
    }

    public String size(long bytes) {
        return bytes < 1_000_000
                ? String.format(Locale.ROOT, "%.1f kB", bytes / 1e3)
                : String.format(Locale.ROOT, "%.1f MB", bytes / 1e6);
    }
}
