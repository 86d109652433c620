package org.upstate.server.database;

import io.zonky.test.db.postgres.embedded.DefaultPostgresBinaryResolver;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.UserPrincipal;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.springframework.util.FileSystemUtils;
import org.upstate.core.BadInputException;

/** The embedded PostgreSQL: durable, on loopback, and closed to anyone who cannot read its password file. */
final class EmbeddedCluster {
    /** Long enough to replay the write-ahead log after a crash, on a slow disk. */
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Path binaries;
    private final Path data;
    private final Path draft;
    private final Path passwordFile;
    private final Path log;

    EmbeddedCluster(Path folder) {
        binaries = folder.resolve("bin");
        data = folder.resolve("data");
        draft = folder.resolve("data.new");
        passwordFile = folder.resolve("password");
        log = folder.resolve("postgres.log");
    }

    /** The caller holds the data folder's lock, so any PostgreSQL that runs in it was left by a killed server. */
    Database start() throws IOException {
        requireOwner();
        stopLeftover(draft);
        stopLeftover(data);
        if (!Files.exists(data)) {
            create();
        }
        String password = password();
        EmbeddedPostgres postgres = run(data, password, 0);
        int port = postgres.getPort();
        return new Database(
                url(String.valueOf(port), password),
                new Watchdog(postgres, () -> postmaster(data).isPresent(), () -> {
                    stopLeftover(data);
                    return run(data, password, port);
                }));
    }

    /** PostgreSQL runs only as its files' owner. Under sudo it would fail unseen, and be waited for until patience ran out. */
    private void requireOwner() throws IOException {
        if (!exists() || !data.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            return;
        }
        // A new file shows who we are on this file system, even as a user with no name.
        Path probe = Files.createTempFile(data.resolveSibling("."), "owner", ".tmp");
        try {
            UserPrincipal owner = Files.getOwner(data);
            if (!owner.equals(Files.getOwner(probe))) {
                throw new BadInputException(
                        data + ": belongs to the user " + owner.getName() + "; run this as that user");
            }
        } finally {
            Files.delete(probe);
        }
    }

    boolean exists() {
        return Files.exists(data);
    }

    /** The cluster that a running server has started. Its port is the fourth line of its lock file. */
    Database join() throws IOException {
        Path pidFile = data.resolve("postmaster.pid");
        List<String> lines = Files.exists(pidFile) ? Files.readAllLines(pidFile) : List.of();
        if (lines.size() < 4) {
            throw new BadInputException(data + ": its server is starting or stopping; try again");
        }
        return Database.outside(url(lines.get(3).strip(), password()));
    }

    private String password() throws IOException {
        if (!Files.exists(passwordFile)) {
            throw new BadInputException(passwordFile + ": the database's password file is missing; restore it");
        }
        return Files.readString(passwordFile).strip();
    }

    private static String url(String port, String password) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=postgres&password=" + password;
    }

    /** The cluster gets its real name only once it is whole and locked, so an interrupted first start does no harm. */
    private void create() throws IOException {
        FileSystemUtils.deleteRecursively(draft);
        byte[] random = new byte[24];
        new SecureRandom().nextBytes(random);
        String password = HexFormat.of().formatHex(random);
        writeDurably(passwordFile, password + "\n");
        try (EmbeddedPostgres postgres = run(draft, password, 0);
                Connection connection = postgres.getPostgresDatabase().getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("alter role postgres password '" + password + "'");
        } catch (SQLException e) {
            throw new IOException("Could not set the database's password", e);
        }
        writeDurably(draft.resolve("pg_hba.conf"), "host all all 127.0.0.1/32 scram-sha-256\n");
        Files.move(draft, data, StandardCopyOption.ATOMIC_MOVE);
    }

    private static void writeDurably(Path file, String text) throws IOException {
        Files.writeString(
                file,
                text,
                StandardOpenOption.CREATE,
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.WRITE,
                StandardOpenOption.SYNC);
    }

    private EmbeddedPostgres run(Path cluster, String password, int port) throws IOException {
        ProcessBuilder.Redirect toLog = ProcessBuilder.Redirect.appendTo(log.toFile());
        try {
            return EmbeddedPostgres.builder()
                    .setDataDirectory(cluster)
                    .setPort(port)
                    .setCleanDataDirectory(false)
                    // The library remembers one folder for each resolver, and would run another cluster's programs.
                    .setPgBinaryResolver(DefaultPostgresBinaryResolver.INSTANCE)
                    .setOverrideWorkingDirectory(binaries.toFile())
                    .setRegisterShutdownHook(false)
                    .setPGStartupWait(PATIENCE)
                    .setOutputRedirector(toLog)
                    .setErrorRedirector(toLog)
                    .setServerConfig("fsync", "on")
                    .setServerConfig("synchronous_commit", "on")
                    .setServerConfig("listen_addresses", "127.0.0.1")
                    .setServerConfig("unix_socket_directories", "")
                    .setLocaleConfig("locale", "C")
                    .setConnectConfig("password", password)
                    .start();
        } catch (IOException | IllegalStateException e) {
            throw new IOException("The embedded PostgreSQL did not start; see " + log + " (" + e.getMessage() + ")", e);
        }
    }

    private void stopLeftover(Path cluster) throws IOException {
        Path pidFile = cluster.resolve("postmaster.pid");
        if (!Files.exists(pidFile)) {
            return;
        }
        Optional<ProcessHandle> leftover = postmaster(cluster);
        leftover.ifPresent(ProcessHandle::destroy);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (leftover.filter(this::isOurs).isPresent()) {
            if (System.nanoTime() - deadline > 0) {
                throw new IOException(pidFile + ": the PostgreSQL of an earlier server does not stop");
            }
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        }
        Files.deleteIfExists(pidFile);
    }

    /** After a reboot the number may belong to any program, so the program must be our own copy of PostgreSQL. */
    private Optional<ProcessHandle> postmaster(Path cluster) {
        try {
            return Files.readString(cluster.resolve("postmaster.pid"))
                    .lines()
                    .findFirst()
                    .filter(line -> line.matches("\\d{1,18}"))
                    .flatMap(line -> ProcessHandle.of(Long.parseLong(line)))
                    .filter(this::isOurs);
        } catch (IOException stopped) {
            return Optional.empty();
        }
    }

    private boolean isOurs(ProcessHandle process) {
        return process.info()
                .command()
                .filter(command -> Path.of(command).startsWith(binaries))
                .isPresent();
    }
}
