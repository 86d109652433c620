package org.upstate.server.schedule;

import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Design;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.bed.BedView;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.site.Sites;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Refusals;

/** Books, moves and cancels the design's visits. */
@Service
@Transactional
public class Visits {
    /** Visits that are booked together or not at all. */
    public record Series(@Nullable List<Slot> slots) {}

    /** A visit's new time and place. */
    public record Move(
            @Nullable Long version,
            @Nullable Slot to,
            @Nullable String reason) {}

    /** A change that needs only the version that was seen, and its reason. */
    public record Change(@Nullable Long version, @Nullable String reason) {}

    /** One of the design's visits for one participant: its booking, or else why it cannot be booked, if so. */
    public record Step(
            Design.Visit planned,
            @Nullable VisitView booked,
            @Nullable String obstacle) {}

    private final JdbcClient sql;
    private final BookingTable table;
    private final VisitLists lists;
    private final Clearance clearance;
    private final Participants participants;
    private final Designs designs;
    private final Sites sites;
    private final Audit audit;

    Visits(
            JdbcClient sql,
            BookingTable table,
            VisitLists lists,
            Clearance clearance,
            Participants participants,
            Designs designs,
            Sites sites,
            Audit audit) {
        this.sql = sql;
        this.table = table;
        this.lists = lists;
        this.clearance = clearance;
        this.participants = participants;
        this.designs = designs;
        this.sites = sites;
        this.audit = audit;
    }

    public List<Step> steps(Viewer viewer, UUID participantId) {
        ParticipantView person = participants.get(viewer, Permission.WATCH, participantId);
        Design design = design(person);
        Map<String, VisitView> standing = lists.standing(participantId);
        return design.visits().stream()
                .map(visit -> new Step(
                        visit,
                        standing.get(visit.name()),
                        clearance.of(person, design, visit.name()).obstacle()))
                .toList();
    }

    /** The earliest slots for all visits that can be booked and are not. Nothing is held. */
    public Series nextFree(Viewer viewer, UUID participantId, @Nullable LocalDate from) {
        ParticipantView person = participants.get(viewer, Permission.ASSIGN, participantId);
        List<Step> open = steps(viewer, participantId).stream()
                .filter(step -> step.booked() == null)
                .toList();
        List<Design.Visit> wanted = open.stream()
                .filter(step -> step.obstacle() == null)
                .map(Step::planned)
                .toList();
        if (wanted.isEmpty()) {
            throw Refusals.conflict(
                    open.isEmpty()
                            ? "No visit is left to book."
                            : String.valueOf(open.get(0).obstacle()));
        }
        ZoneId zone = ZoneId.of(person.timeZone());
        Instant asked = from == null
                ? Instant.EPOCH
                : plausible(from).atStartOfDay(zone).toInstant();
        Instant earliest = Collections.max(List.of(asked, Instant.now()));
        List<UUID> beds =
                sites.beds(viewer, person.siteId()).stream().map(BedView::id).toList();
        List<UUID> technicians = technicians(viewer, person);
        Map<String, Span> booked = new HashMap<>();
        lists.standing(participantId)
                .forEach((name, visit) -> booked.put(name, new Span(visit.startsAt(), visit.endsAt())));
        SeriesSearch.Resources resources =
                new SeriesSearch.Resources(participantId, beds, technicians, zone, diary(beds, technicians, earliest));
        booked.values().forEach(span -> resources.diary().take(participantId, span));
        List<Slot> slots = new SeriesSearch(design(person), wanted, booked, resources).from(earliest);
        if (slots.isEmpty()) {
            throw Refusals.conflict(
                    beds.isEmpty()
                            ? person.site() + " has no beds yet."
                            : "No free series within a year fits the windows. Book the visits one by one, or move the booked ones.");
        }
        return new Series(slots);
    }

    /** Returns all of the participant's visits. One outside its window is booked, with a deviation. */
    public List<VisitView> book(Viewer viewer, UUID participantId, Series series) {
        ParticipantView person = participants.getOpen(viewer, Permission.ASSIGN, participantId);
        Design design = design(person);
        for (Slot given : Refusals.required(series.slots(), "list of slots")) {
            Slot slot = Refusals.required(given, "slot");
            String name = Refusals.name(slot.visit(), "visit");
            Span span = admit(viewer, person, design, name, slot);
            table.takeTurn();
            table.write(
                    """
                    insert into booking (id, version, participant_id, visit, bed_id, technician_id, starts_at, ends_at, seed)
                    values (gen_random_uuid(), 0, ?, ?, ?, ?, ?, ?, ?)""",
                    participantId,
                    name,
                    slot.bedId(),
                    slot.technicianId(),
                    span.start(),
                    span.end(),
                    Secrets.seed());
        }
        table.review(design, lists.of(participantId));
        return lists.of(participantId);
    }

    public VisitView move(Viewer viewer, UUID id, Move move) {
        VisitView visit = open(viewer, id, move.version());
        if (!visit.movable()) {
            throw Refusals.conflict(
                    "This visit has taken place, so it cannot move. To repeat it, cancel it and book it again.");
        }
        audit.because(move.reason());
        ParticipantView person = participants.unchecked(visit.participantId());
        Slot slot = Refusals.required(move.to(), "new slot");
        Span span = admit(viewer, person, design(person), visit.visit(), slot);
        table.write(
                "update booking set version = version + 1, bed_id = ?, technician_id = ?, starts_at = ?, ends_at = ? where id = ?",
                slot.bedId(),
                slot.technicianId(),
                span.start(),
                span.end(),
                id);
        return reviewed(viewer, visit);
    }

    public VisitView cancel(Viewer viewer, UUID id, Change change) {
        VisitView visit = open(viewer, id, change.version());
        audit.because(change.reason());
        table.cancel(id);
        return reviewed(viewer, visit);
    }

    /** For a visit that records nothing. One that runs a protocol is attended when its night arrives. */
    public VisitView attend(Viewer viewer, UUID id, Change change) {
        VisitView visit = open(viewer, id, change.version());
        if (designs.unchecked(visit.studyId())
                .design()
                .visit(visit.visit())
                .filter(planned -> planned.bed() && (planned.period() > 0 || planned.protocol() != null))
                .isPresent()) {
            throw Refusals.conflict("This visit counts as attended once its night arrives or is attached.");
        }
        if (visit.day().isAfter(LocalDate.now(ZoneId.of(visit.timeZone())))) {
            throw Refusals.conflict("This visit's day has not come yet. If it took place early, move it first.");
        }
        table.attend(id);
        return reviewed(viewer, visit);
    }

    private VisitView open(Viewer viewer, UUID id, @Nullable Long version) {
        participants.getOpen(
                viewer,
                Permission.ASSIGN,
                lists.get(viewer, Permission.ASSIGN, id).participantId());
        table.takeTurn();
        VisitView visit = lists.get(viewer, Permission.ASSIGN, id);
        Refusals.requireCurrent(Refusals.required(version, "version"), visit.version(), "visit");
        if (visit.state() == VisitView.State.CANCELLED) {
            throw Refusals.conflict("This visit is cancelled.");
        }
        return visit;
    }

    private VisitView reviewed(Viewer viewer, VisitView visit) {
        table.review(designs.unchecked(visit.studyId()).design(), lists.of(visit.participantId()));
        return lists.get(viewer, Permission.WATCH, visit.id());
    }

    private Span admit(Viewer viewer, ParticipantView person, Design design, String name, Slot slot) {
        String obstacle = clearance.of(person, design, name).obstacle();
        if (obstacle != null) {
            throw Refusals.conflict(obstacle);
        }
        Design.Visit visit = design.visit(name).orElseThrow();
        if (visit.bed() != (slot.bedId() != null)) {
            throw new BadInputException(name + (visit.bed() ? " needs a bed." : " takes no bed."));
        }
        if (visit.bed()
                && sites.beds(viewer, person.siteId()).stream()
                        .noneMatch(bed -> bed.id().equals(slot.bedId()))) {
            throw new BadInputException("That bed is not at " + person.site() + ".");
        }
        if (slot.technicianId() != null && !technicians(viewer, person).contains(slot.technicianId())) {
            throw new BadInputException("That is no technician of this study at " + person.site() + ".");
        }
        return Span.of(
                plausible(Refusals.required(slot.day(), "day")),
                Objects.requireNonNullElse(slot.start(), visit.start()),
                visit.minutes(),
                ZoneId.of(person.timeZone()));
    }

    private SeriesSearch.Diary diary(List<UUID> beds, List<UUID> technicians, Instant from) {
        SeriesSearch.Diary diary = new SeriesSearch.Diary();
        sql.sql("""
                select bed_id, technician_id, starts_at, ends_at from booking
                where cancelled_at is null and ends_at > ? and (bed_id = any (?) or technician_id = any (?))""")
                .params(Timestamp.from(from), beds.toArray(UUID[]::new), technicians.toArray(UUID[]::new))
                .query(row -> {
                    Span span = new Span(
                            row.getTimestamp("starts_at").toInstant(),
                            row.getTimestamp("ends_at").toInstant());
                    diary.take(row.getObject("bed_id", UUID.class), span);
                    diary.take(row.getObject("technician_id", UUID.class), span);
                });
        return diary;
    }

    private List<UUID> technicians(Viewer viewer, ParticipantView person) {
        return sites.technicians(viewer, person.siteId(), person.studyId()).stream()
                .map(Sites.Technician::id)
                .toList();
    }

    private Design design(ParticipantView person) {
        return designs.unchecked(person.studyId()).design();
    }

    /** The day, unless its year must be a slip of the keyboard. */
    public static LocalDate plausible(LocalDate day) {
        if (day.getYear() < 2000 || day.getYear() > 2100) {
            throw new BadInputException("The day must lie between 2000 and 2100, which " + day + " does not.");
        }
        return day;
    }
}
