package org.upstate.server.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.util.FileSystemUtils;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.link.Pairing;
import org.upstate.core.recording.Event;
import org.upstate.core.testing.Needs;
import org.upstate.server.Server;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;
import tools.jackson.databind.JsonNode;

class ReleasedDatabaseTest {
    private static final String NIGHT = "ea528ac7-266e-453d-a6a0-c6ac671e0cc8";
    private static final String TRIAL = "/api/v1/studies/aa25bf70-809a-4cb4-baf5-9f0b6c2a9caf";

    @TempDir
    Path folder;

    @Test
    void oneAtV9IsMigratedAndReadAndOneFromALaterReleaseIsRefused() throws IOException, SQLException {
        Lab.bean(JdbcTemplate.class).execute("create database released");
        String url = Lab.bean(EventLoopGuard.class).getJdbcUrl().replace("/postgres?", "/released?");
        Flyway.configure().dataSource(url, null, null).target("9").load().migrate();
        execute(url, Files.readString(Needs.released("database-9.sql")));
        FileSystemUtils.copyRecursively(
                Needs.released("journal-1"), folder.resolve("recordings").resolve(NIGHT));
        Server.Settings settings = new Server.Settings("127.0.0.1", 0, folder, url);

        try (Server server = Server.start(settings)) {
            Http chief = new Http(server.address(), Map.of()).asUser("chief", Lab.PASSWORD);
            String night = "/api/v1/sessions/" + NIGHT;
            assertThat(chief.get(night).get("participant").asString()).isEqualTo("P1");
            assertThat(chief.get(night + "/events", Event[].class))
                    .filteredOn(event -> event.type().equals(Event.CUE))
                    .extracting(Event::item)
                    .containsExactly("cue-1", "cue-2", "cue-3", "cue-4");
            assertThat(Needs.released("journal-1/recording.eeg"))
                    .hasBinaryContent(chief.bytes(night + "/files/recording.eeg"));
            assertThat(chief.get(night + "/outcome").has("result")).isTrue();
            assertThat(chief.get(night + "/marks").at("/0/channel").asString()).isEqualTo("Fz");
            assertThat(chief.get(TRIAL + "/participants").toString()).contains("\"T1\"");
            assertThat(chief.get(TRIAL + "/design").at("/design/arms/1/name").asString())
                    .isEqualTo("sham");
            assertThat(chief.get(TRIAL + "/plan")
                            .at("/plan/questions/0/outcome/source")
                            .asString())
                    .isEqualTo("Target detection");
            JsonNode trail = chief.get("/api/v1/audit/check");
            assertThat(trail.propertyNames()).as("an unbroken chain").containsExactly("entries", "lastHash");
            assertThat(trail.get("entries").asInt()).isGreaterThanOrEqualTo(25);

            String token = Link.decode(Files.readString(Needs.released("pairing-1.json")), Pairing.class)
                    .token();
            Http bed = new Http(server.address(), Map.of("Authorization", "Bearer " + token));
            try (Socket link = bed.socket(Link.SOCKET)) {
                List<String> frames = Files.readAllLines(Needs.released("link-1.jsonl"));
                assertThat(link.ask(frames.get(0))).isEqualTo(new Message.Welcome(0));
                assertThat(link.ask(frames.get(3).replace(":8,", ":1,"))).isEqualTo(new Message.Ack(1));
            }
        }

        execute(
                url,
                "update flyway_schema_history set version = '9999' where installed_rank = (select max(installed_rank) from flyway_schema_history)");
        assertThatThrownBy(() -> Server.start(settings))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("the database is at version 9999");
    }

    private static void execute(String url, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }
}
