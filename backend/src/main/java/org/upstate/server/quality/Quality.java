package org.upstate.server.quality;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.design.Design;
import org.upstate.core.report.Measure;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.analysis.StoredReports;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;

/** Gathers each night's and visit's indicators at the viewer's sites. It never reads an arm. */
@Service
@Transactional
class Quality {
    /** A fault in a current or the 30 s after it is not counted: a real one swamps the amplifier, and a sham does not. */
    private static final String NIGHTS = """
            select s.id, k.id as booking, k.visit, p.id as participant, t.id as site_id, t.name as site, b.name as bed,
                   (s.started_at at time zone t.time_zone)::date as day, s.duration_s, s.simulated, given.*, faults.*
            from session s join booking k on k.id = s.booking_id join participant p on p.id = k.participant_id
            join site t on t.id = p.site_id join bed b on b.id = s.bed_id,
            lateral (
              select count(*) filter (where type <> 'withheld') as stimuli, count(*) filter (where type = 'burst') as bursts,
                     count(*) filter (where type = 'withheld' and reason = 'late') as late,
                     percentile_cont(0.5) within group (order by onset_s - decided_s) filter (where type <> 'withheld') * 1000 as latency_ms,
                     percentile_disc(0.95) within group (order by abs(onset_s - planned_s)) filter (where type <> 'withheld') * 1000 as error_ms
              from session_event where session_id = s.id and type in ('cue', 'burst', 'withheld')) given,
            lateral (
              select coalesce(sum(greatest(0, least(until_s, s.duration_s) - greatest(onset_s, quiet_s))), 0) as fault_s from (
                select type, reason, onset_s,
                       lead(onset_s) over (partition by type order by onset_s, sequence) as until_s,
                       max(onset_s + duration_s + 30) filter (where type = 'burst') over (order by onset_s) as quiet_s
                from session_event where session_id = s.id and type in ('stage', 'burst')) spans
              where type = 'stage' and reason in ('missing', 'stale', 'flat', 'clipped', 'amplitude')) faults
            where p.study_id = ? and s.state <> 'RUNNING' and s.duration_s > 0 and %s
            order by (select min(computed_at) from night_report where session_id = s.id), s.id""";

    /**
     * How a study's nights are going.
     *
     * @param blinded whether the measures drawn from the EEG are pooled or left out at any site
     */
    record StudyQuality(
            boolean blinded, List<String> notices, List<Flags.QualityFlag> flags, Trends sites, Trends beds) {}

    record Run(
            UUID id,
            UUID booking,
            @Nullable String visit,
            UUID participant,
            UUID siteId,
            String site,
            String bed,
            LocalDate day,
            double durationS,
            boolean simulated,
            int stimuli,
            int bursts,
            int late,
            @Nullable Double latencyMs,
            @Nullable Double errorMs,
            double faultS) {}

    private final JdbcClient sql;
    private final Designs designs;
    private final StoredReports reports;

    Quality(JdbcClient sql, Designs designs, StoredReports reports) {
        this.sql = sql;
        this.designs = designs;
        this.reports = reports;
    }

    public StudyQuality of(Viewer viewer, UUID id) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, id);
        String visible = viewer.maySql(Permission.WATCH, "p.site_id", "p.study_id");
        List<Run> runs =
                sql.sql(NIGHTS.formatted(visible)).param(id).query(Run.class).list();
        Set<UUID> blind = runs.stream()
                .map(Run::siteId)
                .distinct()
                .filter(site -> designs.blinds(viewer, site, id))
                .collect(Collectors.toSet());
        List<Point> points = new ArrayList<>(deviations(id, visible));
        points.addAll(ofLoop(study.design(), runs));
        points.addAll(ofEeg(runs, blind));

        List<String> notices = new ArrayList<>();
        if (runs.stream().anyMatch(Run::simulated)) {
            notices.add("Some or all of these nights are of a simulated sleeper.");
        }
        if (!Designs.mayAtEverySite(viewer, Permission.WATCH, study)) {
            notices.add("This covers only your own sites, not the whole study.");
        }
        if (!blind.isEmpty()) {
            notices.add(
                    "Phase and artefact could betray an arm. While you are blinded, they are shown by site only, each time that "
                            + Pools.LEAST_PARTICIPANTS
                            + " more participants have slept there, and never for nights with current.");
        }
        return new StudyQuality(
                !blind.isEmpty(),
                notices,
                Stream.of(Indicator.values())
                        .flatMap(indicator -> Flags.of(
                                indicator,
                                points.stream()
                                        .filter(point -> point.indicator() == indicator)
                                        .toList())
                                .stream())
                        .toList(),
                Trends.of(points, false),
                Trends.of(points, true));
    }

    /** What the loop logged, by the same steps in both arms. */
    private static List<Point> ofLoop(Design design, List<Run> runs) {
        List<Point> points = new ArrayList<>();
        for (Run run : runs) {
            add(points, run, Indicator.LATENCY, run.latencyMs);
            add(points, run, Indicator.TIMING_ERROR, run.errorMs);
            add(points, run, Indicator.LATE, 100.0 * run.late / (run.late + run.stimuli));
            add(points, run, Indicator.FAULTS, 100 * run.faultS / run.durationS);
        }
        runs.stream()
                .filter(run -> run.visit == null
                        || design.visit(run.visit).filter(Design.Visit::runsArm).isPresent())
                .collect(Collectors.groupingBy(Run::booking, LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(night -> add(
                        points,
                        night.get(0),
                        Indicator.CUES,
                        night.stream().mapToDouble(Run::stimuli).sum()));
        return points;
    }

    private List<Point> ofEeg(List<Run> runs, Set<UUID> blind) {
        Map<UUID, List<Measure>> measures =
                reports.measures(runs.stream().map(Run::id).toList());
        List<Indicator> indicators =
                Stream.of(Indicator.values()).filter(Indicator::revealsArm).toList();
        List<Point> points = new ArrayList<>();
        Map<String, List<Pools.Night>> hidden = new TreeMap<>();
        for (Run run : runs) {
            Map<Indicator, Double> values = new EnumMap<>(Indicator.class);
            for (Measure measure : measures.getOrDefault(run.id, List.of())) {
                Double value = measure.value();
                if (value != null && measure.condition() == null) {
                    indicators.stream()
                            .filter(each -> measure.name().equals(each.measure))
                            .forEach(each -> values.put(each, value));
                }
            }
            if (!blind.contains(run.siteId)) {
                values.forEach((indicator, value) -> add(points, run, indicator, value));
            } else if (run.bursts == 0) {
                // A current changes these so much that even a pool's mean would count its sham nights.
                hidden.computeIfAbsent(run.site, site -> new ArrayList<>())
                        .add(new Pools.Night(run.participant, run.day, values));
            }
        }
        hidden.forEach(
                (site, nights) -> indicators.forEach(indicator -> points.addAll(Pools.of(site, indicator, nights))));
        return points;
    }

    /** Of each visit that has taken place or was missed. */
    private List<Point> deviations(UUID study, String visible) {
        return sql.sql("""
                select t.name, b.name, (k.starts_at at time zone t.time_zone)::date,
                       (select count(*) from deviation where booking_id = k.id) + (k.attended_at is null)::integer
                from booking k join participant p on p.id = k.participant_id join site t on t.id = p.site_id
                left join bed b on b.id = k.bed_id
                where p.study_id = ? and k.visit is not null and k.cancelled_at is null
                  and (k.attended_at is not null or k.ends_at <= now()) and %s
                order by k.starts_at, k.id""".formatted(visible))
                .param(study)
                .query((row, number) -> new Point(
                        Indicator.DEVIATIONS,
                        row.getString(1),
                        row.getString(2),
                        row.getObject(3, LocalDate.class),
                        row.getDouble(4),
                        false))
                .list();
    }

    private static void add(List<Point> points, Run run, Indicator indicator, @Nullable Double value) {
        if (value != null && Double.isFinite(value)) {
            points.add(new Point(indicator, run.site, run.bed, run.day, Math.rint(value * 1000) / 1000, false));
        }
    }
}
