package org.upstate.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.link.Link;
import org.upstate.core.recording.Event;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;
import tools.jackson.databind.JsonNode;

/** A fresh server is set up, killed in mid-night and started again, under a real agent. */
class RestartTest {
    private static final String SOURCE = "simulated:?start=N3&seed=3&channels=8&rate=100";

    @TempDir
    Path folder;

    @Test
    void theLoopNeverNoticesAndEveryEventIsStoredOnce() throws IOException, InterruptedException {
        Program.agentJar();
        Chromium.warmUp();
        Path home = folder.resolve("bed");
        try (Program first = server(0)) {
            Http admin = setUp(first);
            pairAndAssign(admin, home);
            try (Program agent = night(home, folder.resolve("night"), 100)) {
                Lab.eventually()
                        .until(() -> admin.get("/api/v1/sessions")
                                        .at("/items/0/stimuli")
                                        .asInt(0)
                                > 0);
                String route = "/api/v1/sessions/"
                        + admin.get("/api/v1/sessions").at("/items/0/id").asString();

                first.process.destroyForcibly().waitFor();
                int atTheKill = journal(folder.resolve("night")).size();

                try (Program second = server(admin.address().getPort())) {
                    second.server();
                    Lab.eventually().until(() -> !agent.process.isAlive());
                    // On a slow machine the night is over before the server is back, and waits in the outbox.
                    Program.agent(folder, "agent", "upload", "--home", home).assertExit(0);
                    Lab.eventually().until(() -> admin.status(route + "/outcome") == 200);

                    List<Event> journal = journal(folder.resolve("night"));
                    assertThat(journal).hasSizeGreaterThan(atTheKill);
                    assertThat(stored(admin, route)).isEqualTo(journal);
                    assertThat(admin.get(route + "/outcome").has("result")).isTrue();

                    night(home, folder.resolve("undisturbed"), 1000).assertExit(0);
                    assertThat(journal).isEqualTo(journal(folder.resolve("undisturbed")));
                }
            }
        }
    }

    private Program server(int port) throws IOException {
        return Program.upstate(folder, Map.of(), "server", "--port", port, "--data-dir", folder.resolve("data"));
    }

    private Program night(Path home, Path out, int speed) throws IOException {
        String options = "agent run --output none --unattended --for 40min --source " + SOURCE + " --speed " + speed;
        return Program.agent(
                folder,
                Stream.concat(Stream.of(options.split(" ")), Stream.of("--home", home, "--out", out))
                        .toArray());
    }

    private static Http setUp(Program server) throws IOException {
        try (Chromium browser = new Chromium(server.server().address())) {
            Page page = browser.page;
            page.navigate(server.printed("first administrator at (\\S+)"));
            page.getByLabel("User name").fill("Chief");
            page.getByLabel("Site").fill("Sleep lab");
            page.getByLabel("Study").fill("Pilot");
            for (String zone : List.of("Mars/Olympus", "Asia/Kolkata")) {
                page.getByLabel("Password").fill(Lab.PASSWORD);
                page.getByLabel("The same again").fill(Lab.PASSWORD);
                page.getByLabel("Its time zone").fill(zone);
                browser.press("Set up");
                page.getByText(zone.startsWith("Mars") ? "is not a time zone" : "The server is set up")
                        .waitFor();
            }
        }
        return server.server().asUser("chief", Lab.PASSWORD);
    }

    private void pairAndAssign(Http admin, Path home) throws IOException, InterruptedException {
        Object newBed = Map.of("siteId", admin.get("/api/v1/sites").at("/0/id"), "name", "Bed 1");
        String bed = "/api/v1/beds/"
                + admin.call("POST", "/api/v1/beds", newBed, JsonNode.class)
                        .get("id")
                        .asString();
        String code = admin.call("POST", bed + "/pairing-code", null, JsonNode.class)
                .get("code")
                .asString();
        Program.agent(folder, "agent", "pair", admin.address(), code, "--home", home)
                .assertExit(0);
        JsonNode study = admin.get("/api/v1/studies").at("/0/id");
        Object tonight = Map.of("studyId", study, "participant", "P1", "preset", "so-up", "sham", false);
        admin.call("PUT", bed + "/assignment", tonight, String.class);
    }

    private static List<Event> stored(Http admin, String route) {
        List<Event> events = new ArrayList<>();
        for (boolean more = true; more; ) {
            more = events.addAll(List.of(admin.get(route + "/events?after=" + events.size(), Event[].class)));
        }
        return events;
    }

    /** Each whole line is a checksum, a tab and JSON. */
    private static List<Event> journal(Path night) throws IOException {
        String text = Files.readString(night.resolve("journal.log"));
        return text.substring(0, text.lastIndexOf('\n'))
                .lines()
                .map(line -> Link.decode(line.substring(line.indexOf('\t') + 1), JsonNode.class))
                .filter(entry -> entry.has("event"))
                .map(entry -> Link.decode(entry.get("event").toString(), Event.class))
                .toList();
    }
}
