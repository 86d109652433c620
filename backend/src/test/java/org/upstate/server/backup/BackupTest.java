package org.upstate.server.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.upstate.core.BadInputException;
import org.upstate.server.storage.RecordingStore;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;
import org.upstate.server.testing.S3Server;
import org.upstate.server.testing.Socket;

/** Backs up the shared server, with all that other tests have left in it, and restores that. */
class BackupTest {
    @TempDir
    static Path folder;

    private static FakeAgent agent;
    private static Http admin;
    private static Path backups;
    private static Backups.Result first;

    @BeforeAll
    static void backUpARunningServer() throws IOException, SQLException {
        Lab lab = new Lab();
        agent = lab.newAgent();
        admin = Lab.admin();
        try (Socket link = agent.connect(0)) {
            link.ask(FakeAgent.cues(1, 5));
            agent.finishNight(link, 5, Files.createDirectory(folder.resolve("bed")));
        }
        Lab.eventually().until(() -> admin.status(agent.route + "/outcome") == 200);
        backups = folder.resolve("backups");
        first = Backups.backUp(Lab.databaseUrl(), Lab.bean(RecordingStore.class), backups);
    }

    private static Manifest manifest(Path source) throws IOException {
        try (Snapshot snapshot = Snapshot.open(Backups.snapshotAt(source))) {
            return snapshot.manifest;
        }
    }

    /** Sorted, since PostgreSQL puts a row wherever it finds room. */
    private static Map<String, List<String>> rows(Path source) throws IOException {
        Map<String, List<String>> tables = new TreeMap<>();
        try (FileSystem zip = FileSystems.newFileSystem(Backups.snapshotAt(source))) {
            for (String table : manifest(source).tables().keySet()) {
                List<String> lines = Files.readAllLines(zip.getPath("tables", table + ".copy"));
                tables.put(table, lines.stream().sorted().toList());
            }
        }
        return tables;
    }

    @Test
    void anOutsideDatabaseComesBackRowForRowWithItsGuards(@TempDir Path data) throws IOException, SQLException {
        String url = Lab.emptyDatabase();
        RecordingStore store = RecordingStore.open(Map.of(), data);
        Backups.restore(backups, url, store);

        Backups.backUp(url, store, data.resolve("again"));
        assertThat(manifest(data.resolve("again")))
                .usingRecursiveComparison()
                .ignoringFields("takenAt", "tables")
                .isEqualTo(manifest(backups));
        assertThat(rows(data.resolve("again"))).isEqualTo(rows(backups));
        JdbcClient restored = JdbcClient.create(new DriverManagerDataSource(url));
        assertThatThrownBy(() -> restored.sql("delete from audit_entry").update())
                .isInstanceOf(DataAccessException.class);
        String guards = """
                select (select count(*) from pg_constraint where contype = 'f' and convalidated)
                       || ' ' || (select count(*) from pg_trigger where tgenabled = 'O')""";
        assertThat(restored.sql(guards).query(String.class).single())
                .isEqualTo(Lab.bean(JdbcClient.class)
                        .sql(guards)
                        .query(String.class)
                        .single());

        assertThatThrownBy(() -> Backups.restore(backups, url, store)).hasMessageContaining("never overwrites");
        assertThatThrownBy(() -> Backups.restore(backups, Lab.databaseUrl(), store))
                .hasMessageContaining("a server is running");
    }

    @Test
    void theCommandsMoveAServerToAnEmbeddedDatabaseAndS3(@TempDir Path machine)
            throws IOException, InterruptedException {
        Map<String, String> s3 = S3Server.environment();
        Path data = machine.resolve("data");
        // Other tests damage recordings on purpose, and the commands say so.
        int status = first.troubles().isEmpty() ? 0 : 1;
        Program.upstate(machine, s3, "restore", backups, "--data-dir", data).assertExit(status);
        assertThat(data.resolve("recordings")).isEmptyDirectory();

        try (Program server = Program.upstate(machine, s3, "server", "--port", 0, "--data-dir", data)) {
            Http restored = new Http(server.server().address(), admin.headers());
            for (String part : List.of("", "/events", "/outcome", "/files", "/files/recording.eeg")) {
                assertThat(restored.bytes(agent.route + part)).as(part).isEqualTo(admin.bytes(agent.route + part));
            }

            FakeAgent next = agent.nextNight(restored.address());
            try (Socket link = next.connect(0)) {
                next.finishNight(link, 0, machine);
            }
            Lab.eventually().until(() -> restored.status(next.route + "/outcome") == 200);
            assertThat(restored.get(next.route + "/outcome").has("result")).isTrue();

            Program.upstate(machine, s3, "backup", machine.resolve("backups"), "--data-dir", data)
                    .assertExit(status);
            assertThat(machine.resolve("backups/recordings/" + next.session.id() + "/recording.eeg"))
                    .hasSameBinaryContentAs(machine.resolve("recording.eeg"));
        }
    }

    @Test
    void aSecondBackupCopiesOnlyWhatIsMissingAndACheckFindsDamage() throws IOException, SQLException {
        Path eeg = backups.resolve("recordings/" + agent.session.id() + "/recording.eeg");
        byte[] bytes = Files.readAllBytes(eeg);
        bytes[7]++;
        Files.write(eeg, bytes);
        assertThat(Backups.check(backups).troubles())
                .anyMatch(line -> line.contains(agent.session.id() + "/recording.eeg: does not match"));

        Files.delete(eeg);
        assertThat(Backups.backUp(Lab.databaseUrl(), Lab.bean(RecordingStore.class), backups)
                        .copied())
                .isEqualTo(1);
        assertThat(Backups.check(backups).troubles()).hasSameSizeAs(first.troubles());
    }

    @Test
    void aDamagedOrLaterSnapshotIsRefusedBeforeAnythingChanges(@TempDir Path own) throws IOException {
        String url = Lab.emptyDatabase();
        RecordingStore store = RecordingStore.open(Map.of(), own);
        Map<String, List<String>> changes = Map.of(
                "is damaged", List.of("tables/account.copy", "admin", "admim"),
                "backup format 2", List.of("manifest.json", "\"format\":1", "\"format\":2"),
                "from a later release", List.of("manifest.json", "\"schema\":", "\"schema\":9"));
        for (Map.Entry<String, List<String>> change : changes.entrySet()) {
            Path copy = Files.copy(first.snapshot(), own.resolve("copy.zip"), StandardCopyOption.REPLACE_EXISTING);
            try (FileSystem zip = FileSystems.newFileSystem(copy)) {
                Path entry = zip.getPath(change.getValue().get(0));
                Files.writeString(
                        entry,
                        Files.readString(entry)
                                .replace(
                                        change.getValue().get(1),
                                        change.getValue().get(2)));
            }
            assertThatThrownBy(() -> Backups.restore(copy, url, store))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(change.getKey());
        }
        assertThat(JdbcClient.create(new DriverManagerDataSource(url))
                        .sql("select tablename from pg_tables where schemaname = 'public'")
                        .query(String.class)
                        .list())
                .isEmpty();
    }
}
