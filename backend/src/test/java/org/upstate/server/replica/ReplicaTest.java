package org.upstate.server.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.link.Upload;
import org.upstate.server.Server;
import org.upstate.server.access.Role;
import org.upstate.server.session.TaskOnsets;
import org.upstate.server.storage.RecordingStore;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;
import org.upstate.server.testing.Socket;
import tools.jackson.databind.JsonNode;

/** A second server, in a process of its own, on the shared server's database and recordings. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReplicaTest {
    private static final String METRICS_TOKEN = "for-prometheus";

    @TempDir
    static Path folder;

    private static Program second;
    private static URI there;

    private final Lab lab = new Lab();

    @BeforeAll
    static void startTheSecond() throws IOException {
        Map<String, String> environment = Map.of(
                "UPSTATE_DATABASE_URL", Lab.databaseUrl(),
                "UPSTATE_RECORDINGS", Lab.bean(RecordingStore.class).localRoot().toString(),
                "UPSTATE_METRICS_TOKEN", METRICS_TOKEN);
        second = Program.upstate(folder, environment, "server", "--port", 0, "--data-dir", folder.resolve("data"));
        there = second.server().address();
        Lab.eventually().until(() -> Lab.bean(Bus.class).peers().size() == 1);
    }

    @AfterAll
    static void stopIt() {
        second.close();
    }

    private static Http there(Http here) {
        return new Http(there, here.headers());
    }

    private static Socket connectThere(FakeAgent agent) {
        Socket link = there(agent.http).socket(Link.SOCKET);
        assertThat(link.ask(new Message.Hello(Link.VERSION, agent.session))).isInstanceOf(Message.Welcome.class);
        return link;
    }

    private static JsonNode until(Socket watcher, String text) {
        String frame = watcher.next();
        while (!frame.contains(text)) {
            frame = watcher.next();
        }
        return Link.decode(frame, JsonNode.class);
    }

    @Test
    void aBedOnOneIsWatchedAndSteeredFromTheOther() {
        FakeAgent agent = lab.newAgent();
        Http admin = Lab.admin();
        try (Socket link = connectThere(agent);
                Socket watcher = admin.socket("/api/v1/live?session=" + agent.session.id())) {
            until(watcher, "\"linked\":true");
            link.ask(FakeAgent.cues(1, 300));
            assertThat(until(watcher, "events").at("/message/events"))
                    .as("many notifications long")
                    .hasSize(300);

            CompletableFuture<JsonNode> answer = CompletableFuture.supplyAsync(
                    () -> admin.call("POST", agent.route + "/commands", Map.of("action", "louder"), JsonNode.class));
            Message.Control control = (Message.Control) Link.decode(link.next(), Message.class);
            link.send(new Message.Done(control.id(), true, "+1 dB"));
            assertThat(answer.join().get("outcome").asString()).isEqualTo("+1 dB");

            try (Socket moved = agent.connect(300)) {
                assertThat(link.next()).isEqualTo(Socket.CLOSED);
                Lab.eventually().until(() -> there(admin).status("POST", agent.route + "/pause", null) == 202);
                assertThat(Link.decode(moved.next(), Message.class)).isEqualTo(new Message.Pause(true));
            }
            Lab.eventually().until(() -> there(admin).status("POST", agent.route + "/pause", null) == 409);
        }
    }

    @Test
    void anUnpairedBedLosesItsSocketWhereverItIs() {
        FakeAgent agent = lab.newAgent();
        try (Socket link = connectThere(agent)) {
            Lab.admin().call("POST", "/api/v1/beds/" + agent.bed + "/unpairing", null, String.class);
            assertThat(link.next()).isEqualTo(Socket.CLOSED);
        }
    }

    @Test
    void aTasksOnsetMovesFromOneReplicasClockToTheOthers() {
        FakeAgent agent = lab.newAgent();
        TaskOnsets onsets = Lab.bean(TaskOnsets.class);
        try (Socket link = connectThere(agent)) {
            double beforeMs = ((Message.Synced) link.ask(new Message.Sync(0, 0))).serverMs();
            TaskOnsets.ClockReading shown = onsets.now();
            double afterMs = ((Message.Synced) link.ask(new Message.Sync(0, 0))).serverMs();
            onsets.offer(agent.session.id(), "Imagery", "left", 7, shown, 1);

            Message.Onset onset = Lab.eventually()
                    .until(
                            () -> ((Message.Synced) link.ask(new Message.Sync(0, 0))).onsets(),
                            found -> !found.isEmpty())
                    .get(0);
            assertThat(onset.uncertaintyMs()).isGreaterThan(1);
            assertThat(onset.serverMs()).isBetween(beforeMs - onset.uncertaintyMs(), afterMs + onset.uncertaintyMs());
            assertThat(((Message.Synced) link.ask(new Message.Sync(0, onset.number()))).onsets())
                    .isEmpty();
        }
    }

    @Test
    void anUploadBegunOnOneEndsOnTheOther() {
        FakeAgent agent = lab.newAgent();
        try (Socket link = agent.connect(0)) {
            link.ask(new Message.End(0, 1, List.of("notes.txt")));
        }
        String file = agent.fileRoute("notes.txt");
        agent.http.call("PUT", file + "?offset=0", "slow ".getBytes(UTF_8), Upload.class);
        there(agent.http).call("PUT", file + "?offset=5", "waves".getBytes(UTF_8), Upload.class);
        there(agent.http).call("POST", file, FakeAgent.whole("slow waves".getBytes(UTF_8)), Upload.class);
        assertThat(Lab.admin().get(agent.route + "/files/notes.txt", String.class))
                .isEqualTo("slow waves");
    }

    @Test
    void aServerWithRecordingsOfItsOwnMayNotJoin(@TempDir Path alone) {
        assertThatThrownBy(() -> Server.start(new Server.Settings("127.0.0.1", 0, alone, Lab.databaseUrl())))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("UPSTATE_RECORDINGS");
    }

    @Test
    void healthIsOpenAndMetricsTakeTheirOwnToken() {
        Http anyone = there(Lab.anonymous());
        assertThat(anyone.get("/health").get("status").asString()).isEqualTo("up");
        assertThat(anyone.status("/metrics")).isEqualTo(401);
        assertThat(there(Lab.admin()).status("/metrics")).isEqualTo(401);
        assertThat(Lab.anonymous().with("Authorization", "Bearer ").status("/metrics"))
                .isEqualTo(404);

        FakeAgent agent = lab.newAgent();
        try (Socket link = connectThere(agent)) {
            link.ask(FakeAgent.cues(1, 2));
            assertThat(anyone.with("Authorization", "Bearer " + METRICS_TOKEN).get("/metrics", String.class))
                    .contains("upstate_replicas 2.0", "upstate_jobs{state=\"queued\"}", "upstate_ingest_seconds_bucket")
                    .contains("jvm_memory_used_bytes", "hikaricp_connections_active", "http_server_requests_seconds")
                    .containsPattern("upstate_beds_linked [1-9]")
                    .containsPattern("upstate_events_stored_total [1-9]")
                    .doesNotContain(agent.session.id().toString());
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void whenOneIsKilledItsAgentAndBrowserCarryOn() throws IOException, InterruptedException {
        Chromium.warmUp();
        Http admin = Lab.admin();
        UUID bed = lab.newBed();
        Object tonight = Map.of("studyId", lab.study, "participant", "P1", "preset", "so-up", "sham", false);
        admin.call("PUT", "/api/v1/beds/" + bed + "/assignment", tonight, String.class);
        Path home = folder.resolve("bed");
        try (Balancer balancer = new Balancer(there, admin.address());
                Chromium browser = new Chromium(balancer.address())) {
            Program.agent(folder, "agent", "pair", balancer.address(), lab.pairingCode(bed), "--home", home)
                    .assertExit(0);
            browser.signIn(lab.account(Role.TECHNICIAN), Lab.PASSWORD);
            try (Program agent = Program.agent(
                    folder,
                    "agent",
                    "run",
                    "--home",
                    home,
                    "--out",
                    folder.resolve("night"),
                    "--output",
                    "none",
                    "--unattended",
                    "--speed",
                    20,
                    "--source",
                    "simulated:?start=N3&seed=3&channels=8&rate=100")) {
                String night = Lab.eventually()
                        .until(
                                () -> admin.get("/api/v1/sessions?bed=" + bed)
                                        .at("/items/0/id")
                                        .asString(""),
                                id -> !id.isEmpty());
                String route = "/api/v1/sessions/" + night;
                browser.page.navigate("/sessions/" + night);
                browser.press("Pause stimulation");
                browser.page.getByText("Resume stimulation").waitFor();

                second.process.destroyForcibly().waitFor();
                Lab.eventually().until(() -> Lab.bean(Bus.class).peers().isEmpty());
                int cuesBefore = admin.get(route).get("stimuli").asInt();
                // The button is disabled until both the page and the agent have found the other replica.
                browser.press("Resume stimulation");
                Lab.eventually().until(() -> admin.get(route).get("stimuli").asInt() > cuesBefore);

                admin.call("POST", route + "/commands", Map.of("action", "stop"), String.class);
                agent.assertExit(0);
                browser.page.waitForURL("**/outcome");
                Lab.eventually().until(() -> admin.status(route + "/outcome") == 200);
                try (Stream<String> journal = Files.lines(folder.resolve("night/journal.log"))) {
                    assertThat(admin.get(route).get("events").asLong())
                            .isEqualTo(journal.filter(line -> line.contains("\"event\":"))
                                    .count());
                }
            }
        }
    }
}
