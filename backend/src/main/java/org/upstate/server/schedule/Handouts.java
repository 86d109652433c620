package org.upstate.server.schedule;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.link.Agenda;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.SessionInfo;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.bed.PairedBed;
import org.upstate.server.cue.CueLibrary;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.participant.SafetyReports;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** What each bed is told, and the check of its nights against that. */
@Service
@Transactional
public class Handouts {
    /** Published when a booking that has begun may stimulate no further. */
    public record Forbidden(UUID bookingId) {}

    /** How far ahead a bed knows its bookings, and so holds their arms. */
    private static final int DAYS_AHEAD = 14;

    /** A booking's row. The protocol and the arm are there only for a night assigned by hand. */
    record Booked(
            UUID id,
            UUID participantId,
            @Nullable String visit,
            Instant startsAt,
            Instant endsAt,
            @Nullable Instant attendedAt,
            @Nullable String protocolName,
            @Nullable String protocolYaml,
            @Nullable Boolean sham,
            long seed) {}

    private final JdbcClient sql;
    private final BookingTable table;
    private final VisitLists lists;
    private final Clearance clearance;
    private final Participants participants;
    private final Designs designs;
    private final CueLibrary cues;
    private final CueLists cueLists;
    private final Audit audit;
    private final ApplicationEventPublisher events;

    Handouts(
            JdbcClient sql,
            BookingTable table,
            VisitLists lists,
            Clearance clearance,
            Participants participants,
            Designs designs,
            CueLibrary cues,
            CueLists cueLists,
            Audit audit,
            ApplicationEventPublisher events) {
        this.sql = sql;
        this.table = table;
        this.lists = lists;
        this.clearance = clearance;
        this.participants = participants;
        this.designs = designs;
        this.cues = cues;
        this.cueLists = cueLists;
        this.audit = audit;
        this.events = events;
    }

    public Agenda agenda(PairedBed bed) {
        List<Assignment> cleared = new ArrayList<>();
        List<String> withheld = new ArrayList<>();
        for (Booked booked : coming(bed)) {
            ParticipantView person = participants.unchecked(booked.participantId());
            String visit = Objects.requireNonNullElse(booked.visit(), "assigned by hand");
            CueLists.CueList cueList = cueList(booked);
            Clearance.Verdict verdict = verdict(booked, cueList);
            Clearance.Run run = verdict.run();
            if (verdict.obstacle() != null || run == null) {
                withheld.add(person.code() + ", " + visit + ": "
                        + Objects.requireNonNullElse(verdict.obstacle(), "The design gives this visit no protocol."));
                continue;
            }
            table.write(
                    "insert into handout values (?, ?, ?) on conflict do nothing",
                    booked.id(),
                    bed.id(),
                    run.protocol().sha256());
            table.write(
                    "insert into protocol_text values (?, ?) on conflict do nothing",
                    run.protocol().sha256(),
                    run.protocol().text());
            List<Assignment.Sound> sounds = cues.forBeds(person.studyId()).stream()
                    .map(file -> new Assignment.Sound(file.path(), file.sha256()))
                    .toList();
            cleared.add(new Assignment(
                    booked.id(),
                    person.code(),
                    visit,
                    booked.startsAt(),
                    booked.endsAt(),
                    run.yaml(),
                    run.settings(),
                    sounds,
                    run.sham(),
                    booked.seed(),
                    cueList.withheldBecause()));
        }
        String zone = sql.sql("select time_zone from site where id = (select site_id from bed where id = ?)")
                .param(bed.id())
                .query(String.class)
                .single();
        return new Agenda(zone, cleared, withheld);
    }

    /** A sound or a predictor of a study that has booked this bed. */
    public byte[] sound(PairedBed bed, String sha256) {
        return coming(bed).stream()
                .map(booked -> participants.unchecked(booked.participantId()).studyId())
                .filter(study -> cues.forBeds(study).stream()
                        .anyMatch(file -> file.sha256().equals(sha256)))
                .findFirst()
                .map(study -> cues.content(study, sha256))
                .orElseThrow(() -> Refusals.notFound("sound"));
    }

    /** Whether the booking is this bed's, or was when the bed last heard of it. */
    public boolean belongsTo(PairedBed bed, UUID bookingId) {
        return sql.sql("""
                select exists (select from booking where id = :id and bed_id = :bed)
                    or exists (select from handout where booking_id = :id and bed_id = :bed)""")
                .param("id", bookingId)
                .param("bed", bed.id())
                .query(Boolean.class)
                .single();
    }

    /** Why this booking may stimulate no further, if its participant has left or is barred. */
    public Optional<String> prohibition(UUID bookingId) {
        Booked booked = booked("id = ?", bookingId).get(0);
        ParticipantView person = participants.unchecked(booked.participantId());
        return person.hasLeft() || person.currentBarred()
                ? Optional.ofNullable(verdict(booked).obstacle())
                : Optional.empty();
    }

    /** Notes that a night ran for this booking, and raises whatever was not as planned. */
    public void ran(UUID bookingId, UUID bedId, SessionInfo night) {
        table.takeTurn();
        VisitView visit = lists.find(bookingId).orElse(null);
        table.attend(bookingId);
        if (visit == null) {
            return;
        }
        Booked booked = booked("id = ?", bookingId).get(0);
        Clearance.Verdict verdict = verdict(booked, cueList(booked));
        Set<String> hashes = new HashSet<>(sql.sql("select protocol_sha256 from handout where booking_id = ?")
                .param(bookingId)
                .query((row, number) -> row.getString(1))
                .list());
        if (verdict.run() != null) {
            hashes.add(verdict.run().protocol().sha256());
        }
        if (!hashes.contains(night.protocolSha256())) {
            table.raise(
                    visit,
                    new Deviation(
                            Deviation.Kind.WRONG_PROTOCOL,
                            "The night ran %.80s with hash %.12s, which is not this visit's."
                                    .formatted(night.protocolName(), night.protocolSha256())));
        }
        if (visit.state() == VisitView.State.CANCELLED) {
            notAsBooked(visit, "The night ran although the visit is cancelled.");
        }
        if (verdict.obstacle() != null) {
            notAsBooked(visit, "When the night arrived: " + verdict.obstacle());
        }
        if (!bedId.equals(visit.bedId())) {
            notAsBooked(visit, "The night ran in another bed.");
        }
        if (night.startedAt().isBefore(visit.startsAt().minus(Assignment.LEAD))
                || night.startedAt().isAfter(visit.endsAt())) {
            notAsBooked(
                    visit,
                    "The night began on " + LocalDate.ofInstant(night.startedAt(), ZoneId.of(visit.timeZone()))
                            + ", outside the booked time.");
        }
    }

    /** As {@link #ran}, for a night that ran with no booking at this site. */
    public void attach(
            Viewer viewer, UUID visitId, UUID siteId, UUID bedId, SessionInfo night, @Nullable String reason) {
        participants.getOpen(
                viewer,
                Permission.ASSIGN,
                lists.get(viewer, Permission.ASSIGN, visitId).participantId());
        VisitView visit = lists.get(viewer, Permission.ASSIGN, visitId);
        if (!visit.siteId().equals(siteId) || visit.bedId() == null || visit.state() == VisitView.State.CANCELLED) {
            throw Refusals.conflict("A night needs a visit in a bed at its own site, which is not cancelled.");
        }
        audit.because(reason);
        table.raise(
                visit,
                new Deviation(
                        Deviation.Kind.ATTACHED_AFTERWARDS,
                        "Night " + night.id() + " ran with no booking, so the allocation did not set its arm."));
        ran(visitId, bedId, night);
    }

    @EventListener
    void left(Enrolment.Left event) {
        callOff(event.participantId());
    }

    @EventListener
    void barred(SafetyReports.CurrentBarred event) {
        callOff(event.participantId());
    }

    private void callOff(UUID participantId) {
        ParticipantView person = participants.unchecked(participantId);
        for (Booked booked : booked("cancelled_at is null and ends_at > now() and participant_id = ?", participantId)) {
            Clearance.Run run = verdict(booked).run();
            if (person.hasLeft() || (run != null && run.protocol().current() != null)) {
                if (booked.attendedAt() == null) {
                    table.cancel(booked.id());
                } else {
                    events.publishEvent(new Forbidden(booked.id()));
                }
            }
        }
        table.review(designs.unchecked(person.studyId()).design(), lists.of(participantId));
    }

    private void notAsBooked(VisitView visit, String detail) {
        table.raise(visit, new Deviation(Deviation.Kind.NOT_AS_BOOKED, detail));
    }

    private CueLists.CueList cueList(Booked booked) {
        ParticipantView person = participants.unchecked(booked.participantId());
        String visit = booked.visit();
        return visit == null
                ? new CueLists.CueList(List.of(), null)
                : cueLists.of(person, designs.unchecked(person.studyId()).design(), visit);
    }

    /** The verdict, with the evening's cue list in what it runs. */
    private Clearance.Verdict verdict(Booked booked, CueLists.CueList cueList) {
        Clearance.Verdict plain = verdict(booked);
        Clearance.Run run = plain.run();
        if (plain.obstacle() != null || run == null || cueList.settings().isEmpty()) {
            return plain;
        }
        return clearance.of(
                participants.unchecked(booked.participantId()),
                run.protocol().name(),
                run.yaml(),
                Stream.concat(run.settings().stream(), cueList.settings().stream())
                        .toList(),
                run.sham());
    }

    private Clearance.Verdict verdict(Booked booked) {
        ParticipantView person = participants.unchecked(booked.participantId());
        StudyDesign study = designs.unchecked(person.studyId());
        if (study.lockedAt() != null) {
            return new Clearance.Verdict("The study is locked.", null);
        }
        String visit = booked.visit();
        return visit != null
                ? clearance.of(person, study.design(), visit)
                : clearance.of(
                        person,
                        Objects.requireNonNull(booked.protocolName()),
                        Objects.requireNonNull(booked.protocolYaml()),
                        person.settings(),
                        Objects.requireNonNull(booked.sham()));
    }

    private List<Booked> coming(PairedBed bed) {
        return booked(
                "cancelled_at is null and ends_at > now() and starts_at < now() + interval '" + DAYS_AHEAD
                        + " days' and bed_id = ?",
                bed.id());
    }

    private List<Booked> booked(String condition, UUID value) {
        return sql.sql("select * from booking where " + condition + " order by starts_at")
                .param(value)
                .query(Booked.class)
                .list();
    }
}
