package org.upstate.server.replica;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.Set;
import org.upstate.core.BadInputException;
import org.upstate.server.storage.RecordingStore;

/** Which replicas are up. Each holds a connection that bears its id, and PostgreSQL drops that when the replica dies. */
public final class Roll {
    private static final String NAME = "upstate replica ";

    private Roll() {}

    static void sign(Connection connection, long id) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("set application_name = '" + NAME + id + "'");
            // So that a replica whose whole machine has gone leaves the roll too.
            statement.execute(
                    "set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 2");
        }
    }

    /** The ids of all that are up. */
    public static Set<Long> call(Connection connection) throws SQLException {
        Set<Long> ids = new HashSet<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("select application_name from pg_stat_activity"
                        + " where datname = current_database() and application_name ~ '^" + NAME + "\\d{1,18}$'")) {
            while (rows.next()) {
                ids.add(Long.parseLong(rows.getString(1).substring(NAME.length())));
            }
        }
        return ids;
    }

    /** Refuses to join replicas that keep recordings elsewhere, since each would hold a part of a night. */
    public static void requireSameStore(String databaseUrl, RecordingStore store) throws IOException {
        try (Connection connection = DriverManager.getConnection(databaseUrl)) {
            Set<Long> running = call(connection);
            if (running.isEmpty()) {
                return;
            }
            try (PreparedStatement others =
                    connection.prepareStatement("select from replica where id = any (?) and store <> ?")) {
                others.setArray(1, connection.createArrayOf("bigint", running.toArray()));
                others.setString(2, store.identity());
                if (others.executeQuery().next()) {
                    throw new BadInputException("another server on this database keeps its recordings elsewhere;"
                            + " set UPSTATE_RECORDINGS to the folder or bucket that they share");
                }
            }
        } catch (SQLException e) {
            throw new IOException("The database did not answer: " + e.getMessage(), e);
        }
    }
}
