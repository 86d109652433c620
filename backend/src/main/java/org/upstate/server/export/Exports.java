package org.upstate.server.export;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.design.Design;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.analysis.StoredReports;
import org.upstate.server.audit.Audit;
import org.upstate.server.inference.StudyData;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.scoring.StoredScorings;
import org.upstate.server.session.StoredNights;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.task.Results;
import org.upstate.server.task.SittingTrials;
import org.upstate.server.web.Refusals;

/** Checks access, notes the export in the audit trail, and hands back something to write once that has committed. */
@Service
@Transactional
class Exports {
    /** 105 to 120 years: before 1925, as BIDS asks of shifted dates, and after 1901, which MNE can still save. */
    private static final int LEAST_SHIFT_DAYS = 38_350;

    private static final int SHIFT_RANGE_DAYS = 5480;

    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private interface Entries {
        void addTo(Archive archive) throws IOException;
    }

    record Download(String name, Content content) {}

    /**
     * What this viewer's exports would hold.
     *
     * @param recordings those in the BIDS data set
     * @param scanned the sittings of every task that has met a scanner
     */
    record ExportSummary(
            List<String> sites,
            boolean whole,
            boolean blinded,
            boolean simulated,
            int participants,
            long recordings,
            long sittings,
            List<ScannedSitting> scanned) {}

    /** The problem says why it has no blocks, or lacks some. */
    record ScannedSitting(
            String participant,
            String task,
            String visit,
            Design.Phase phase,
            int blocks,
            @Nullable String problem) {}

    private final JdbcClient sql;
    private final Designs designs;
    private final Participants participants;
    private final Allocations allocations;
    private final SittingTrials sittings;
    private final Results results;
    private final StudyData data;
    private final StoredReports reports;
    private final StoredNights nights;
    private final StoredScorings scorings;
    private final Audit audit;

    Exports(
            JdbcClient sql,
            Designs designs,
            Participants participants,
            Allocations allocations,
            SittingTrials sittings,
            Results results,
            StudyData data,
            StoredReports reports,
            StoredNights nights,
            StoredScorings scorings,
            Audit audit) {
        this.sql = sql;
        this.designs = designs;
        this.participants = participants;
        this.allocations = allocations;
        this.sittings = sittings;
        this.results = results;
        this.data = data;
        this.reports = reports;
        this.nights = nights;
        this.scorings = scorings;
        this.audit = audit;
    }

    public ExportSummary summary(Viewer viewer, UUID study) {
        Share share = share(viewer, study);
        return new ExportSummary(
                share.sites(),
                Designs.mayAtEverySite(viewer, Permission.WATCH, share.study()),
                share.blinded(),
                share.simulated(),
                share.people().size(),
                share.people().stream()
                        .filter(person -> !person.blinded())
                        .mapToLong(person -> person.recordings().size())
                        .sum(),
                share.sittings().count(),
                Spm.scans(share).stream()
                        .map(scan -> new ScannedSitting(
                                scan.person().code(),
                                scan.sat().task().name(),
                                scan.sat().sitting().visit(),
                                scan.sat().sitting().phase(),
                                scan.timing().blocks().size(),
                                scan.timing().problem()))
                        .toList());
    }

    public Download bids(Viewer viewer, UUID study) {
        Share share = share(viewer, study);
        if (share.people().stream()
                .allMatch(person ->
                        person.recordings().isEmpty() && person.sittings().isEmpty())) {
            throw Refusals.conflict("There is no night or sitting to export yet.");
        }
        StudyTables tables = tables(viewer, share);
        Map<UUID, Integer> shifts = new HashMap<>();
        // In one order, so that two first exports cannot wait for each other.
        share.people().stream().map(person -> person.view().id()).sorted().forEach(id -> shifts.put(id, shiftDays(id)));
        return noted(
                share,
                "the BIDS data set",
                "bids.zip",
                zipped(archive ->
                        new Bids(share, tables, shifts, new BidsNight(nights, scorings, archive), archive).write()));
    }

    public Download csv(Viewer viewer, UUID study, boolean exact) {
        Share share = share(viewer, study);
        StudyTables tables = tables(viewer, share);
        return noted(share, "the tables as CSV", "tables.zip", zipped(archive -> {
            for (Tidy table : tables.all()) {
                archive.csv(table.name + ".csv", table, exact);
            }
        }));
    }

    public Download excel(Viewer viewer, UUID study) {
        Share share = share(viewer, study);
        StudyTables tables = tables(viewer, share);
        return noted(share, "the tables for Excel", "tables.xlsx", out -> Excel.write(tables.all(), out));
    }

    public Download spm(Viewer viewer, UUID study) {
        Share share = share(viewer, study);
        List<Spm.Scan> scans = Spm.scans(share);
        if (scans.isEmpty()) {
            throw Refusals.conflict(Spm.NO_TRIGGER);
        }
        return noted(share, "the blocks for SPM", "spm.zip", zipped(archive -> Spm.write(share, scans, archive)));
    }

    private Download noted(Share share, String what, String file, Content content) {
        StudyDesign study = share.study();
        audit.note(
                study.id(),
                null,
                "Exported " + what
                        + (share.blinded() ? ", blinded" : study.blind() ? ", unblinded before the lock" : "")
                        + ". Participants: " + share.people().size() + ".");
        return new Download(
                new Labels(List.of(study.name())).of(study.name()) + (share.blinded() ? "-blinded-" : "-") + file,
                content);
    }

    private static Content zipped(Entries entries) {
        return out -> {
            Archive archive = new Archive(out);
            entries.addTo(archive);
            archive.finish();
        };
    }

    private StudyTables tables(Viewer viewer, Share share) {
        StudyData.Snapshot snapshot = data.of(viewer, share.study().id());
        Map<String, String> labels =
                new HashMap<>(Map.of(StudyData.DOSE, "Stimuli that reached the sleeper: 0 on a sham night"));
        reports.measures(
                        snapshot.nights().stream().map(StudyData.Night::session).toList())
                .values()
                .forEach(measures -> measures.forEach(measure -> labels.putIfAbsent(measure.name(), measure.label())));
        return new StudyTables(
                share, results.ofStudy(viewer, share.study().id(), null), snapshot.observations(), labels);
    }

    private Share share(Viewer viewer, UUID id) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, id);
        List<Share.Person> people = sql
                .sql("""
                select id from participant p where study_id = ? and %s and (randomised_at is not null
                  or exists (select from task_run where participant_id = p.id and voided_at is null)
                  or exists (select from booking k join session s on s.booking_id = k.id where k.participant_id = p.id))
                order by lower(code)""".formatted(viewer.maySql(Permission.WATCH, "p.site_id", "p.study_id")))
                .param(id)
                .query((row, number) -> row.getObject(1, UUID.class))
                .list()
                .stream()
                .map(each -> person(viewer, study, participants.unchecked(each)))
                .toList();
        List<String> codes = sql.sql("select code from participant where study_id = ?")
                .param(id)
                .query((row, number) -> row.getString(1))
                .list();
        return new Share(study, people, new Labels(codes), sat -> sittings.trials(viewer, sat));
    }

    private Share.Person person(Viewer viewer, StudyDesign study, ParticipantView view) {
        Map<String, Share.Allotted> allotted = new LinkedHashMap<>();
        for (Design.Visit visit : study.design().visits()) {
            if (visit.runsArm() && view.randomisedAt() != null) {
                Design.Arm arm = allocations
                        .arm(viewer, view.id(), visit.period())
                        .flatMap(name -> study.design().arms().stream()
                                .filter(each -> each.name().equals(name))
                                .findFirst())
                        .orElse(null);
                allotted.put(visit.name(), new Share.Allotted(arm, allocations.levels(view.id(), visit.period())));
            }
        }
        // A visit is cancelled in order to repeat it, so its night no longer counts.
        List<Share.Recorded> recordings = sql.sql("""
                select s.id, coalesce(k.visit, ?) as visit, s.started_at, s.simulated, t.mains_hz,
                       case when k.visit is null then k.sham end as sham
                from session s join booking k on k.id = s.booking_id join bed b on b.id = s.bed_id join site t on t.id = b.site_id
                where k.participant_id = ? and s.state = 'COMPLETE' and (k.cancelled_at is null or k.visit is null)
                order by s.started_at, s.id""")
                .params(Share.UNPLANNED, view.id())
                .query(Share.Recorded.class)
                .list();
        return new Share.Person(
                view,
                designs.blinds(viewer, view.siteId(), study.id()),
                allotted,
                recordings,
                sittings.of(viewer, view.id()));
    }

    private int shiftDays(UUID participant) {
        sql.sql("insert into date_shift values (?, ?) on conflict do nothing")
                .params(participant, LEAST_SHIFT_DAYS + Math.floorMod(Secrets.seed(), SHIFT_RANGE_DAYS))
                .update();
        return sql.sql("select days from date_shift where participant_id = ?")
                .param(participant)
                .query(Integer.class)
                .single();
    }
}
