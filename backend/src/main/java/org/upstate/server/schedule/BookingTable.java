package org.upstate.server.schedule;

import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.design.Design;
import org.upstate.server.web.Refusals;

/** The writes that visits, hand assignments and nights share. They run in the caller's transaction. */
@Component
class BookingTable {
    private static final Map<String, String> CLASHES = Map.of(
            "bed_is_free", "That bed is already booked for some of that time.",
            "technician_is_free", "That technician is already booked for some of that time.",
            "participant_is_free", "The participant has another visit at that time.",
            "visit_is_booked_once", "That visit is already booked.");

    private final JdbcClient sql;

    BookingTable(JdbcClient sql) {
        this.sql = sql;
    }

    /** The constraints refuse a clash by themselves. Taking turns only keeps two that clash from deadlocking. */
    void takeTurn() {
        sql.sql("select pg_advisory_xact_lock(7402)").query().listOfRows();
    }

    /** Runs a statement, and puts a clash into words. */
    void write(String statement, @Nullable Object... values) {
        JdbcClient.StatementSpec spec = sql.sql(statement);
        for (Object value : values) {
            spec = spec.param(value instanceof Instant time ? Timestamp.from(time) : value);
        }
        try {
            spec.update();
        } catch (DataIntegrityViolationException refused) {
            String cause = String.valueOf(refused.getMostSpecificCause().getMessage());
            for (Map.Entry<String, String> clash : CLASHES.entrySet()) {
                if (cause.contains(clash.getKey())) {
                    throw Refusals.conflict(clash.getValue());
                }
            }
            throw refused;
        }
    }

    void cancel(UUID id) {
        write("update booking set version = version + 1, cancelled_at = now() where id = ?", id);
    }

    void attend(UUID id) {
        write("update booking set version = version + 1, attended_at = now() where id = ? and attended_at is null", id);
    }

    void raise(VisitView visit, Deviation deviation) {
        write(
                "insert into deviation (participant_id, booking_id, kind, detail) values (?, ?, ?, ?) on conflict do nothing",
                visit.participantId(),
                visit.id(),
                deviation.kind().name(),
                deviation.detail());
    }

    /** Brings the deviations from windows and wash-outs up to date, for all of one participant's visits. */
    void review(Design design, List<VisitView> visits) {
        Map<String, LocalDate> days = new HashMap<>();
        visits.stream()
                .filter(visit -> visit.state() != VisitView.State.CANCELLED)
                .forEach(visit -> days.put(visit.visit(), visit.day()));
        for (VisitView visit : visits) {
            List<Deviation> breaches = design.visit(visit.visit())
                    .filter(planned -> visit.state() != VisitView.State.CANCELLED)
                    .map(planned -> Windows.breaches(design, planned, days))
                    .orElse(List.of());
            breaches.forEach(breach -> raise(visit, breach));
            for (Deviation old : visit.deviations()) {
                boolean ofTiming =
                        old.kind() == Deviation.Kind.OUTSIDE_WINDOW || old.kind() == Deviation.Kind.SHORT_WASHOUT;
                if (ofTiming && !breaches.contains(old)) {
                    write("delete from deviation where booking_id = ? and detail = ?", visit.id(), old.detail());
                }
            }
        }
    }
}
