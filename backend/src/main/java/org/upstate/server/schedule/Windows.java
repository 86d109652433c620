package org.upstate.server.schedule;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.upstate.core.design.Design;

/** The design's windows and wash-outs, in calendar days from start to start. */
final class Windows {
    private Windows() {}

    /** How this visit breaks them, given the day of each visit that has one. */
    static List<Deviation> breaches(Design design, Design.Visit visit, Map<String, LocalDate> days) {
        List<Deviation> found = new ArrayList<>();
        LocalDate day = days.get(visit.name());
        if (day == null) {
            return found;
        }
        LocalDate anchor = visit.after() == null ? null : days.get(visit.after());
        if (anchor != null) {
            long gap = ChronoUnit.DAYS.between(anchor, day);
            if (gap < visit.earliestDays() || gap > visit.latestDays()) {
                found.add(new Deviation(
                        Deviation.Kind.OUTSIDE_WINDOW,
                        "Day %d after %s; the window is days %d to %d."
                                .formatted(gap, visit.after(), visit.earliestDays(), visit.latestDays())));
            }
        }
        String previous = null;
        for (Design.Visit earlier : design.visits().subList(0, design.visits().indexOf(visit))) {
            if (earlier.period() > 0 && days.containsKey(earlier.name())) {
                previous = earlier.name();
            }
        }
        if (previous != null && visit.washoutDays() > 0) {
            long gap = ChronoUnit.DAYS.between(days.get(previous), day);
            if (gap < visit.washoutDays()) {
                found.add(new Deviation(
                        Deviation.Kind.SHORT_WASHOUT,
                        "Day %d after %s; the wash-out ends on day %d.".formatted(gap, previous, visit.washoutDays())));
            }
        }
        return found;
    }
}
