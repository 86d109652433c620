package org.upstate.server.database;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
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

    /** The data folder's PostgreSQL: that of the server which runs on it, or else started until this is closed. */
    public static Database borrow(Path dataDir, boolean create) throws IOException {
        EmbeddedCluster cluster = new EmbeddedCluster(DataFolder.postgresIn(dataDir));
        if (!create && !cluster.exists()) {
            throw new BadInputException(
                    dataDir + ": holds no database; give the server's --data-dir, or set UPSTATE_DATABASE_URL");
        }
        DataFolder folder = DataFolder.claimIfFree(dataDir).orElse(null);
        if (folder == null) {
            return cluster.join();
        }
        try {
            Database started = embedded(folder);
            return new Database(started.url, () -> {
                try (folder) {
                    started.close();
                }
            });
        } catch (IOException | RuntimeException e) {
            folder.close();
            throw e;
        }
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
