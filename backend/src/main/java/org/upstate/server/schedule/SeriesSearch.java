package org.upstate.server.schedule;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;

/** Finds the earliest days on which some visits all fit their windows, with a bed and a technician free. */
final class SeriesSearch {
    private static final int HORIZON_DAYS = 365;

    /** Bounds the backtracking, for a design that can never fit. */
    private static final int MOST_TRIES = 200_000;

    /** When each bed, technician and participant is taken. The spans of one never overlap. */
    static final class Diary {
        private final Map<UUID, NavigableMap<Instant, Instant>> taken = new HashMap<>();

        void take(@Nullable UUID who, Span span) {
            if (who != null) {
                taken.computeIfAbsent(who, any -> new TreeMap<>()).put(span.start(), span.end());
            }
        }

        Optional<UUID> firstFree(List<UUID> among, Span span) {
            return among.stream().filter(who -> isFree(who, span)).findFirst();
        }

        boolean isFree(UUID who, Span span) {
            Map.Entry<Instant, Instant> before =
                    taken.getOrDefault(who, Collections.emptyNavigableMap()).lowerEntry(span.end());
            return before == null || !before.getValue().isAfter(span.start());
        }
    }

    /** Who and what a series needs. A site with no technicians books without one. */
    record Resources(UUID participant, List<UUID> beds, List<UUID> technicians, ZoneId zone, Diary diary) {}

    private final Design design;
    private final List<Design.Visit> wanted;
    private final Resources resources;
    private final Map<String, Span> booked;
    private final Map<String, LocalDate> days = new HashMap<>();
    private final List<Slot> slots = new ArrayList<>();
    private int tries;

    SeriesSearch(Design design, List<Design.Visit> wanted, Map<String, Span> booked, Resources resources) {
        this.design = design;
        this.wanted = wanted;
        this.booked = booked;
        this.resources = resources;
        booked.forEach((name, span) -> days.put(name, LocalDate.ofInstant(span.start(), resources.zone())));
    }

    /** Empty when there is no such series. */
    List<Slot> from(Instant earliest) {
        return place(0, earliest, breaches()) ? slots : List.of();
    }

    private boolean place(int index, Instant afterPrevious, Set<Deviation> accepted) {
        if (index == wanted.size()) {
            return true;
        }
        Design.Visit visit = wanted.get(index);
        Instant earliest = afterPrevious;
        for (Design.Visit earlier : design.visits().subList(0, design.visits().indexOf(visit))) {
            Span span = booked.get(earlier.name());
            if (span != null && span.end().isAfter(earliest)) {
                earliest = span.end();
            }
        }
        LocalDate first = LocalDate.ofInstant(earliest, resources.zone());
        LocalDate anchor = visit.after() == null ? null : days.get(visit.after());
        LocalDate last = anchor == null ? first.plusDays(HORIZON_DAYS) : anchor.plusDays(visit.latestDays());
        for (LocalDate day = first; !day.isAfter(last) && tries++ < MOST_TRIES; day = day.plusDays(1)) {
            Span span = Span.of(day, visit.start(), visit.minutes(), resources.zone());
            Slot slot = span.start().isBefore(earliest) ? null : free(visit, day, span);
            days.put(visit.name(), day);
            if (slot != null && accepted.containsAll(breaches())) {
                slots.add(slot);
                if (place(index + 1, span.end(), accepted)) {
                    return true;
                }
                slots.remove(index);
            }
        }
        days.remove(visit.name());
        return false;
    }

    private @Nullable Slot free(Design.Visit visit, LocalDate day, Span span) {
        Diary diary = resources.diary();
        if (!diary.isFree(resources.participant(), span)) {
            return null;
        }
        if (!visit.bed()) {
            return new Slot(visit.name(), day, visit.start(), null, null);
        }
        UUID bed = diary.firstFree(resources.beds(), span).orElse(null);
        UUID technician = diary.firstFree(resources.technicians(), span).orElse(null);
        return bed == null || (technician == null && !resources.technicians().isEmpty())
                ? null
                : new Slot(visit.name(), day, visit.start(), bed, technician);
    }

    private Set<Deviation> breaches() {
        Set<Deviation> all = new HashSet<>();
        design.visits().forEach(visit -> all.addAll(Windows.breaches(design, visit, days)));
        return all;
    }
}
