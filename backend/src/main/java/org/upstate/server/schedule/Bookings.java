package org.upstate.server.schedule;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Assignment;
import org.upstate.core.protocol.Presets;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.BedView;
import org.upstate.server.bed.Beds;
import org.upstate.server.bed.PairedBed;
import org.upstate.server.participant.Participants;
import org.upstate.server.web.Refusals;

/** Tonight's bookings. A bed has at most one. */
@Service
@Transactional
public class Bookings {
    /** What a coordinator chooses for tonight. Nothing has a default, least of all the arm. */
    public record Tonight(
            @Nullable UUID studyId,
            @Nullable String participant,
            @Nullable String preset,
            @Nullable Boolean sham) {}

    private static final String CURRENT = """
            select k.id, k.bed_id, p.study_id, t.name as study, p.code as participant, k.protocol_name as protocol,
                   k.ends_at
            from booking k join participant p on p.id = k.participant_id join study t on t.id = p.study_id
            where k.cancelled_at is null and k.starts_at <= :now and k.ends_at > :now and
            """;

    private final BookingRows rows;
    private final Beds beds;
    private final Participants participants;
    private final JdbcClient sql;
    private final Clock clock;

    Bookings(BookingRows rows, Beds beds, Participants participants, JdbcClient sql, Clock clock) {
        this.rows = rows;
        this.beds = beds;
        this.participants = participants;
        this.sql = sql;
        this.clock = clock;
    }

    /** Replaces the bed's booking. A night that is already running keeps the one it started with. */
    public BookingView assign(Viewer viewer, UUID bedId, Tonight tonight) {
        BedView bed = beds.lock(viewer, Permission.ASSIGN, bedId);
        String preset = Refusals.required(tonight.preset(), "protocol");
        if (!Presets.names().contains(preset)) {
            throw new BadInputException(
                    "There is no preset " + preset + "; there are " + String.join(", ", Presets.names()) + ".");
        }
        boolean sham = Refusals.required(tonight.sham(), "arm (sham or not)");
        UUID participant = participants.findOrAdd(
                viewer, Refusals.required(tonight.studyId(), "study"), bed.siteId(), tonight.participant());
        cancel(viewer, bedId);
        ZonedDateTime now = clock.instant().atZone(ZoneId.of(bed.timeZone()));
        rows.saveAndFlush(new Booking(bedId, participant, now, preset, Presets.text(preset), sham, Secrets.seed()));
        return current(bedId).orElseThrow();
    }

    public void cancel(Viewer viewer, UUID bedId) {
        BedView bed = beds.lock(viewer, Permission.ASSIGN, bedId);
        current(bedId).ifPresent(booking -> {
            if (!viewer.may(Permission.ASSIGN, bed.siteId(), booking.studyId())) {
                throw Refusals.conflict("Another study has this bed tonight.");
            }
            rows.getReferenceById(booking.id()).cancel(clock.instant());
        });
    }

    public List<BookingView> tonight(Viewer viewer) {
        return now(viewer.maySql(Permission.WATCH, "p.site_id", "p.study_id"))
                .query(BookingView.class)
                .list();
    }

    public Optional<BookingView> tonight(Viewer viewer, UUID bedId) {
        BedView bed = beds.get(viewer, Permission.WATCH, bedId);
        return current(bedId).filter(booking -> viewer.may(Permission.WATCH, bed.siteId(), booking.studyId()));
    }

    public boolean belongsTo(PairedBed bed, UUID bookingId) {
        return rows.existsByIdAndBedId(bookingId, bed.id());
    }

    Optional<Assignment> assignment(PairedBed bed) {
        return current(bed.id())
                .map(booking -> rows.getReferenceById(booking.id()).assignment(booking.participant()));
    }

    private Optional<BookingView> current(UUID bedId) {
        return now("k.bed_id = :bed")
                .param("bed", bedId)
                .query(BookingView.class)
                .optional();
    }

    private JdbcClient.StatementSpec now(String condition) {
        return sql.sql(CURRENT + condition).param("now", Timestamp.from(clock.instant()));
    }
}
