package org.upstate.server.database;

import java.io.Closeable;
import java.io.IOException;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.upstate.core.BadInputException;

/** A PostgreSQL that answers. */
public final class Database implements AutoCloseable {
    private final String url;
    private final Closeable stop;

    Database(String url, Closeable stop) {
        this.url = url;
        this.stop = stop;
    }

    /** Starts the PostgreSQL that lives in the data folder. */
    public static Database embedded(DataFolder folder) throws IOException {
        return new EmbeddedCluster(folder.postgres()).start();
    }

    /** Checks that someone else's PostgreSQL takes this URL. No message repeats the password. */
    public static Database outside(String url) {
        if (!url.matches("jdbc:postgresql://[^/?@\\s]+/[^/?@]*(\\?.*)?")) {
            throw new BadInputException(
                    "the database URL must look like jdbc:postgresql://HOST:5432/DATABASE?user=NAME&password=SECRET");
        }
        try {
            DriverManager.getConnection(url).close();
        } catch (SQLException e) {
            String shown = url.replaceFirst("\\?.*", "");
            throw new BadInputException(
                    shown + ": " + String.valueOf(e.getMessage()).replace(url, shown), e);
        }
        return new Database(url, () -> {});
    }

    /** The JDBC URL, with user and password. */
    public String url() {
        return url;
    }

    @Override
    public void close() throws IOException {
        stop.close();
    }
}
