package org.upstate.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.temporal.ChronoUnit;
import org.flywaydb.core.api.FlywayException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.upstate.server.backup.Backups;
import org.upstate.server.database.Database;
import org.upstate.server.storage.RecordingStore;
import picocli.CommandLine.Option;

/** Where a server's data is, for the commands that work on it. */
final class DataOptions {
    static final String FOOTER = "%nUPSTATE_DATABASE_URL and UPSTATE_RECORDINGS count as they do for upstate server.";

    @Option(names = "--data-dir", paramLabel = "DIR", description = "The server's data folder (default upstate-data).")
    private Path dataDir = Path.of("upstate-data");

    interface Work {
        Backups.Result on(String databaseUrl, RecordingStore store) throws IOException, SQLException;
    }

    /** @param create whether an embedded database is made if there is none */
    Backups.Result with(boolean create, Work work) throws Exception {
        String url = System.getenv().getOrDefault(ServerCommand.DATABASE_URL, "");
        Lifetime lifetime = new Lifetime();
        Database database =
                lifetime.start(() -> url.isBlank() ? Database.borrow(dataDir, create) : Database.outside(url));
        try (RecordingStore store = RecordingStore.open(System.getenv(), dataDir)) {
            return work.on(database.url(), store);
        } catch (SQLException | DataAccessException | FlywayException e) {
            throw new IOException(
                    "The database failed: "
                            + NestedExceptionUtils.getMostSpecificCause(e).getMessage(),
                    e);
        }
    }

    /**
     * Prints the result, and gives the exit status.
     *
     * @param remedy what to do about a file that is missing or damaged
     */
    static int report(String done, Backups.Result result, String remedy) {
        result.troubles().forEach(Main::say);
        if (!result.troubles().isEmpty()) {
            Main.say(remedy);
        }
        System.out.printf(
                "%s %s: %d tables as of %s, and %d of %d recording files (%d copied now).%n",
                done,
                result.snapshot(),
                result.tables(),
                result.takenAt().truncatedTo(ChronoUnit.SECONDS),
                result.files() - result.troubles().size(),
                result.files(),
                result.copied());
        return result.troubles().isEmpty() ? 0 : 1;
    }
}
