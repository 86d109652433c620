package org.upstate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.http.ContentDisposition;
import org.springframework.jdbc.core.JdbcTemplate;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.SleptTrial;
import org.upstate.server.testing.Zip;
import tools.jackson.databind.JsonNode;

/** One awkward line, by each way that text leaves the server. */
class AwkwardTextTest {
    private static final String LINE = "=1+1,\"<img src=x>\";');--\\../é${7*7}";
    private static final String LINES = LINE + "\r\nSet-Cookie: a=b\r\nMk9=x";

    private final SleptTrial study = new SleptTrial();
    private final Lab lab = study.trial.lab;
    private final String api = study.trial.api;
    private final Http admin = Lab.admin();

    @Test
    void staysTextInPagesSearchesTablesAndFileNames(@TempDir Path folder) throws IOException {
        UUID person = study.enrol(LINE, Map.of("sex", "F"));
        study.sleep(person, folder, Event.at(Event.NOTE, 20, null, LINES));
        admin.call("POST", "/api/v1/beds", Map.of("siteId", lab.site, "name", LINE), String.class);
        String search = "?search=" + URLEncoder.encode(LINE, UTF_8);

        String pages = api.replace("/api/v1", "");
        for (String page : List.of(
                "/beds", "/sessions", "/participants/" + person, pages + "/participants" + search, pages + "/audit")) {
            assertThat(admin.with("Accept", "text/html").get(page, String.class))
                    .as(page)
                    .contains("&lt;img src=x&gt;")
                    .doesNotContain("<img src=x");
        }
        assertThat(admin.get(api + "/participants" + search).at("/items/0/code").asString())
                .isEqualTo(LINE);
        assertThat(admin.get(api + "/participants?search=%25").get("items")).isEmpty();

        Zip guarded = Zip.of(admin.bytes(api + "/exports/tables.zip"));
        assertThat(guarded.column("participants.csv", "participant")).containsExactly("'" + LINE);
        assertThat(Zip.of(admin.bytes(api + "/exports/tables.zip?exact=true"))
                        .column("participants.csv", "participant"))
                .containsExactly(LINE);
        assertThat(Zip.of(admin.bytes(api + "/exports/bids.zip")).files().keySet())
                .allMatch(path -> path.matches("[\\w./-]+") && !path.contains(".."));
        Zip workbook = Zip.of(admin.bytes(api + "/exports/tables.xlsx"));
        assertThat(workbook.everything()).contains("&lt;img src=x").doesNotContain("<f>", "<img");
    }

    @Test
    void staysTextInACalendar() {
        Lab plain = new Lab();
        UUID bed = plain.newAgent().bed;
        Lab.bean(JdbcTemplate.class).update("update bed set name = ? where id = ?", LINES + "\u0007", bed);
        Lab.bean(JdbcTemplate.class).update("update booking set visit = 'Night' where bed_id = ?", bed);
        String feed = admin.call("POST", "/api/v1/calendar-feeds", Map.of("siteId", plain.site), JsonNode.class)
                .get("path")
                .asString();

        assertThat(admin.get(feed, String.class).replace("\r\n ", ""))
                .contains("=1+1\\,\"<img src=x>\"\\;')\\;--\\\\../é${7*7}\\nSet-Cookie: a=b\\nMk9=x\r\nEND:VEVENT");
    }

    @Test
    void staysTextInAHeader() {
        String header = Downloads.of("../" + LINES + "\0.txt", "text/plain", new byte[0])
                .getHeaders()
                .getFirst("Content-Disposition");

        assertThat(header).matches("[ -~]+");
        assertThat(ContentDisposition.parse(header).getFilename())
                .doesNotContain("/", "\\", "\n")
                .contains("=1+1", "é")
                .endsWith(".txt");
    }

    @Test
    void staysTextInAMarker() {
        String file = BrainVisionWriter.markers(
                "night",
                LocalDateTime.of(2026, 3, 2, 22, 0),
                100,
                List.of(new BrainVisionWriter.Marker("Comment", LINES, 1, 0)));

        assertThat(file.lines().filter(line -> line.startsWith("Mk")))
                .hasSize(2)
                .last()
                .asString()
                .matches("Mk2=Comment,=1\\+1\\\\1[^,]+ Mk9=x,101,\\d,0");
    }

    @Test
    void nulIsRefusedClearly() {
        for (String path :
                List.of(api + "/participants", api + "/audit", api.replace("/api/v1", "") + "/participants")) {
            assertThat(admin.status(path + "?search=a%00b")).as(path).isIn(200, 400);
        }
        HttpResponse<String> response = admin.send(
                "POST", api + "/participants", Map.of("siteId", lab.site, "attributes", Map.of("remark", "a\0b")));
        assertThat(response.statusCode()).isEqualTo(400);
    }
}
