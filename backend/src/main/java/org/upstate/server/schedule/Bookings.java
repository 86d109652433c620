package org.upstate.server.schedule;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Presets;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.BedView;
import org.upstate.server.bed.Beds;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** What each bed has tonight, and its assignment by hand in a study with no arms. */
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
            select distinct on (k.bed_id) k.id, k.bed_id, p.study_id, t.name as study, p.code as participant,
                   coalesce(k.visit, k.protocol_name) as protocol, k.ends_at, k.visit is null as by_hand
            from booking k join participant p on p.id = k.participant_id join study t on t.id = p.study_id
            where k.cancelled_at is null and k.bed_id is not null and k.ends_at > :now
              and k.starts_at <= cast(:now as timestamptz) + interval '12 hours' and
            """;

    private final BookingTable table;
    private final Clearance clearance;
    private final Beds beds;
    private final Participants participants;
    private final Designs designs;
    private final JdbcClient sql;
    private final Clock clock;

    Bookings(
            BookingTable table,
            Clearance clearance,
            Beds beds,
            Participants participants,
            Designs designs,
            JdbcClient sql,
            Clock clock) {
        this.table = table;
        this.clearance = clearance;
        this.beds = beds;
        this.participants = participants;
        this.designs = designs;
        this.sql = sql;
        this.clock = clock;
    }

    /** Replaces the bed's assignment. A night that is already running keeps the one it started with. */
    public BookingView assign(Viewer viewer, UUID bedId, Tonight tonight) {
        BedView bed = beds.get(viewer, Permission.ASSIGN, bedId);
        String preset = Refusals.required(tonight.preset(), "protocol");
        if (!Presets.names().contains(preset)) {
            throw new BadInputException(
                    "There is no preset " + preset + "; there are " + String.join(", ", Presets.names()) + ".");
        }
        boolean sham = Refusals.required(tonight.sham(), "arm (sham or not)");
        UUID participant = participants.findOrAdd(
                viewer, Refusals.required(tonight.studyId(), "study"), bed.siteId(), tonight.participant());
        ParticipantView person = participants.unchecked(participant);
        StudyDesign study = designs.unchecked(person.studyId());
        if (!study.design().arms().isEmpty() || study.lockedAt() != null) {
            throw Refusals.conflict(
                    study.lockedAt() != null
                            ? "This study is locked, so nothing in it can change."
                            : "This study randomises its arms. Book the night under the participant's visits.");
        }
        String obstacle = clearance
                .of(person, preset, Presets.text(preset), person.settings(), sham)
                .obstacle();
        if (obstacle != null) {
            throw Refusals.conflict(obstacle);
        }
        cancel(viewer, bedId);
        Span night = Span.tonight(clock.instant().atZone(ZoneId.of(bed.timeZone())));
        table.write(
                """
                insert into booking (id, version, bed_id, participant_id, starts_at, ends_at, protocol_name, protocol_yaml, sham, seed)
                values (gen_random_uuid(), 0, ?, ?, ?, ?, ?, ?, ?, ?)""",
                bedId,
                participant,
                night.start(),
                night.end(),
                preset,
                Presets.text(preset),
                sham,
                Secrets.seed());
        return current(bedId).orElseThrow();
    }

    public void cancel(Viewer viewer, UUID bedId) {
        BedView bed = beds.get(viewer, Permission.ASSIGN, bedId);
        table.takeTurn();
        current(bedId).ifPresent(booking -> {
            if (!viewer.may(Permission.ASSIGN, bed.siteId(), booking.studyId())) {
                throw Refusals.conflict("Another study has this bed tonight.");
            }
            if (!booking.byHand()) {
                throw Refusals.conflict(
                        "A visit has this bed tonight. Move or cancel it under the participant's visits.");
            }
            table.cancel(booking.id());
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

    private Optional<BookingView> current(UUID bedId) {
        return now("k.bed_id = :bed")
                .param("bed", bedId)
                .query(BookingView.class)
                .optional();
    }

    private JdbcClient.StatementSpec now(String condition) {
        return sql.sql(CURRENT + condition + " order by k.bed_id, k.starts_at")
                .param("now", Timestamp.from(clock.instant()));
    }
}
