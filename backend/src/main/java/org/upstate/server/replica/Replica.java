package org.upstate.server.replica;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.time.Duration;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.server.storage.RecordingStore;

/** This start of this server, and its steady clock, which it keeps comparing with the database's. */
@Component
@DependsOnDatabaseInitialization
public class Replica {
    private static final Duration COMPARE_EVERY = Duration.ofSeconds(5);
    private static final int ROUND_TRIPS = 3;

    /** Two crystals drift apart by at most this share of the time. */
    public static final double DRIFT = 1e-4;

    private final JdbcTemplate connections;
    private final long originNanos = System.nanoTime();
    private final long id;

    Replica(JdbcClient sql, JdbcTemplate connections, Chores chores, RecordingStore store) {
        this.connections = connections;
        sql.sql("delete from replica where seen_at < now() - interval '7 days'").update();
        id = sql.sql("insert into replica (store) values (?) returning id")
                .param(store.identity())
                .query(Long.class)
                .single();
        compareClocks();
        chores.every(COMPARE_EVERY, "read the database's clock", this::compareClocks);
    }

    /** No other start of any server on this database has it. */
    public long id() {
        return id;
    }

    /** Time since this start. Setting the computer's clock does not move it. */
    public double steadyMs() {
        return (System.nanoTime() - originNanos) / 1e6;
    }

    private void compareClocks() {
        connections.execute((Connection connection) -> {
            try (PreparedStatement ask =
                            connection.prepareStatement("select extract(epoch from clock_timestamp()) * 1e3");
                    PreparedStatement note = connection.prepareStatement(
                            "update replica set offset_ms = ?, uncertainty_ms = ?, seen_at = now() where id = ?")) {
                double bestHalfMs = Double.POSITIVE_INFINITY;
                for (int trip = 0; trip < ROUND_TRIPS; trip++) {
                    double askedMs = steadyMs();
                    try (ResultSet answer = ask.executeQuery()) {
                        double halfMs = (steadyMs() - askedMs) / 2;
                        if (answer.next() && halfMs < bestHalfMs) {
                            bestHalfMs = halfMs;
                            note.setDouble(1, answer.getDouble(1) - askedMs - halfMs);
                        }
                    }
                }
                note.setDouble(2, bestHalfMs);
                note.setLong(3, id);
                return note.executeUpdate();
            }
        });
    }
}
