package org.upstate.server.session;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Repository;
import org.upstate.core.recording.Event;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** The table of events. They are many and never change, so they go by batched SQL, not as entities. */
@Repository
class EventStore {
    private static final TypeReference<Map<String, Double>> FIGURES = new TypeReference<>() {};

    private final JdbcTemplate sql;
    private final JsonMapper json;

    EventStore(JdbcTemplate sql, JsonMapper json) {
        this.sql = sql;
        this.json = json;
    }

    void append(UUID session, long firstSequence, List<Event> events) {
        List<Object[]> rows = new ArrayList<>();
        for (Event event : events) {
            rows.add(new Object[] {
                session,
                firstSequence + rows.size(),
                event.type(),
                event.onsetS(),
                event.durationS(),
                event.decidedS(),
                event.plannedS(),
                event.condition(),
                event.item(),
                event.reason(),
                json.writeValueAsString(event.values())
            });
        }
        sql.batchUpdate("""
                insert into session_event (session_id, sequence, type, onset_s, duration_s, decided_s, planned_s,
                                           condition, item, reason, figures)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?::json)
                """, rows);
    }

    List<Event> after(UUID session, long sequence, int limit) {
        return sql.query(
                "select * from session_event where session_id = ? and sequence > ? order by sequence limit ?",
                this::event,
                session,
                sequence,
                limit);
    }

    List<Event> ofType(UUID session, String type) {
        return sql.query(
                "select * from session_event where session_id = ? and type = ? order by sequence",
                this::event,
                session,
                type);
    }

    /** As {@link #after}, with the detections left out of the list and of the count. */
    List<Event> blindAfter(UUID session, long count, int limit) {
        return sql.query(
                "select * from session_event where session_id = ? and type <> all (?) order by sequence offset ? limit ?",
                this::event,
                session,
                Blindfold.DETECTIONS.toArray(String[]::new),
                Math.max(0, count),
                limit);
    }

    @SuppressWarnings("UnusedVariable") // A row mapper's signature.
    private Event event(ResultSet row, int index) throws SQLException {
        return new Event(
                row.getString("type"),
                row.getDouble("onset_s"),
                row.getDouble("duration_s"),
                row.getDouble("decided_s"),
                row.getDouble("planned_s"),
                row.getString("condition"),
                row.getString("item"),
                row.getString("reason"),
                json.readValue(row.getString("figures"), FIGURES));
    }
}
