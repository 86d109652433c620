package org.upstate.server.faults;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;
import tools.jackson.databind.JsonNode;

/** A fresh server with its embedded PostgreSQL, as processes that the run may kill. */
final class Centre implements AutoCloseable {
    private final Path folder;
    private Program server;
    private Http admin;

    Centre(Path folder) throws IOException {
        this.folder = folder;
        server = start(0);
    }

    /** As a person does, in a browser, with one mistake. */
    Http setUp() throws IOException {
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
        admin = server.server().asUser("chief", Lab.PASSWORD);
        return admin;
    }

    String pairingCodeOfANewBed() {
        Object newBed = Map.of("siteId", admin.get("/api/v1/sites").at("/0/id"), "name", "Bed 1");
        String bed = admin.call("POST", "/api/v1/beds", newBed, JsonNode.class)
                .get("id")
                .asString();
        return admin.call("POST", "/api/v1/beds/" + bed + "/pairing-code", null, JsonNode.class)
                .get("code")
                .asString();
    }

    void killAndRestart() throws IOException, InterruptedException {
        server.process.destroyForcibly().waitFor();
        server = start(admin.address().getPort());
        server.server();
    }

    /** Kills every process of it, and returns once the server has started another. */
    void killPostgres() throws IOException {
        ProcessHandle postmaster = postmaster().orElseThrow();
        kill(postmaster);
        Lab.eventually()
                .ignoreExceptions()
                .until(() ->
                        postmaster().filter(other -> !other.equals(postmaster)).isPresent());
    }

    @Override
    public void close() throws IOException {
        server.close();
        postmaster().ifPresent(Centre::kill);
    }

    private static void kill(ProcessHandle postmaster) {
        List<ProcessHandle> children = postmaster.descendants().toList();
        postmaster.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    /** Only ever the copy of PostgreSQL in this run's own folder. */
    private Optional<ProcessHandle> postmaster() throws IOException {
        Path own = folder.toRealPath();
        Path pid = own.resolve("data/postgres/data/postmaster.pid");
        return !Files.exists(pid)
                ? Optional.empty()
                : ProcessHandle.of(Long.parseLong(Files.readAllLines(pid).get(0)))
                        .filter(process -> process.info()
                                .command()
                                .filter(command -> Path.of(command).startsWith(own))
                                .isPresent());
    }

    private Program start(int port) throws IOException {
        return Program.upstate(folder, Map.of(), "server", "--port", port, "--data-dir", folder.resolve("data"));
    }
}
