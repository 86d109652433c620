package org.upstate.server.database;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.upstate.core.BadInputException;

/** Keeps this release off a database that a later one has migrated, which Flyway would let pass. */
public final class SchemaVersion {
    private static final String NO_SUCH_TABLE = "42P01";

    private SchemaVersion() {}

    /** Refuses a database whose newest migration is beyond this release's. */
    public static void requireKnown(String url) throws IOException {
        int known = known();
        int stored = stored(url);
        if (stored > known) {
            throw new BadInputException("the database is at version " + stored + ", and this Upstate knows only up to "
                    + known + "; run the later release that migrated it, or restore a backup from before");
        }
    }

    /** This release's last migration. */
    public static int known() throws IOException {
        return Arrays.stream(
                        new PathMatchingResourcePatternResolver().getResources("classpath*:db/migration/V*__*.sql"))
                .mapToInt(file ->
                        Integer.parseInt(String.valueOf(file.getFilename()).replaceFirst("V(\\d+)__.*", "$1")))
                .max()
                .orElseThrow();
    }

    private static int stored(String url) throws IOException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement();
                ResultSet newest = statement.executeQuery(
                        "select max(split_part(version, '.', 1)::int) from flyway_schema_history")) {
            return newest.next() ? newest.getInt(1) : 0;
        } catch (SQLException error) {
            if (NO_SUCH_TABLE.equals(error.getSQLState())) {
                return 0;
            }
            throw new IOException(
                    "the database's version cannot be read (SQL state " + error.getSQLState() + ")", error);
        }
    }
}
