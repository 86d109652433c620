package org.upstate.server.calendar;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.schedule.VisitLists;
import org.upstate.server.schedule.VisitView;
import org.upstate.server.schedule.Visits;
import org.upstate.server.site.Sites;
import org.upstate.server.study.SiteView;
import org.upstate.server.study.Studies;

/** Lays a week's visits out by site, bed and day. Each site's days are those of its own zone. */
@Service
class Weeks {
    /** A bed's visits; with no bed, a site's day visits. */
    public record Lane(@Nullable UUID bedId, String name, List<VisitView> visits) {
        public List<VisitView> on(LocalDate day) {
            return visits.stream().filter(visit -> visit.day().equals(day)).toList();
        }
    }

    /** One site's part of the week. */
    public record SiteWeek(SiteView site, LocalDate today, List<Lane> lanes) {}

    /** Monday to Sunday. */
    public record Week(List<LocalDate> days, List<SiteWeek> sites) {}

    private final Studies studies;
    private final Sites sites;
    private final VisitLists visits;

    Weeks(Studies studies, Sites sites, VisitLists visits) {
        this.studies = studies;
        this.sites = sites;
        this.visits = visits;
    }

    /** The week that holds this day, or today. */
    Week of(Viewer viewer, @Nullable LocalDate day) {
        List<SiteView> seen = studies.sites(viewer, Permission.WATCH);
        ZoneId home = seen.isEmpty() ? ZoneOffset.UTC : ZoneId.of(seen.get(0).timeZone());
        LocalDate monday = (day == null ? LocalDate.now(home) : Visits.plausible(day)).with(DayOfWeek.MONDAY);
        return new Week(
                monday.datesUntil(monday.plusWeeks(1)).toList(),
                seen.stream().map(site -> at(viewer, site, monday)).toList());
    }

    private SiteWeek at(Viewer viewer, SiteView site, LocalDate monday) {
        ZoneId zone = ZoneId.of(site.timeZone());
        List<VisitView> all = visits.between(
                viewer,
                site.id(),
                monday.atStartOfDay(zone).toInstant(),
                monday.plusWeeks(1).atStartOfDay(zone).toInstant());
        List<Lane> lanes = new ArrayList<>();
        sites.beds(viewer, site.id()).forEach(bed -> lanes.add(lane(bed.id(), bed.name(), all)));
        lanes.add(lane(null, "No bed", all));
        return new SiteWeek(site, LocalDate.now(zone), lanes);
    }

    private static Lane lane(@Nullable UUID bed, String name, List<VisitView> all) {
        return new Lane(
                bed,
                name,
                all.stream().filter(visit -> Objects.equals(visit.bedId(), bed)).toList());
    }
}
