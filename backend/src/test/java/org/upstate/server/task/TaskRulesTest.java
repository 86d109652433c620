package org.upstate.server.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.upstate.core.design.Design.Phase.AFTER_SLEEP;
import static org.upstate.core.design.Design.Phase.BEFORE_SLEEP;
import static org.upstate.core.design.Design.Phase.ONCE;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.Sha256;
import org.upstate.core.design.Design;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.Link;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Sound;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.sound.Samples;
import org.upstate.server.access.Role;
import org.upstate.server.bed.PairedBed;
import org.upstate.server.participant.Participants;
import org.upstate.server.schedule.Handouts;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;
import org.upstate.server.testing.Socket;
import org.upstate.server.testing.Wav;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** What a link may do, what a bed is told, and what blinded staff see. */
class TaskRulesTest {
    private static final String ROUTE = "/api/v1/task-link";
    private static final Design.Task PLACES =
            TaskStudy.task("Places", Design.TaskKind.ITEM_LOCATION, "items=4", BEFORE_SLEEP, AFTER_SLEEP);

    private final TaskStudy study = new TaskStudy(TaskStudy.PROTOCOL);

    @Test
    void aLinkIsGoodForItsVisitAlone() {
        study.with(PLACES);
        UUID visit = study.book(study.enrol("P001"), 0);
        Http replaced = holder(visit);
        Http link = holder(visit);
        Http early = holder(study.book(study.enrol("P002"), 30));
        Sittings.Begun begun = begin(link);
        String sound = ROUTE + "/files/" + begun.screens().get(0).get("sound");

        assertThat(replaced.status(ROUTE)).isEqualTo(404);
        assertThat(link.status(study.api + "/scores")).isEqualTo(401);
        assertThat(study.staff.status(ROUTE)).isEqualTo(404);
        assertThat(early.get(ROUTE, Sittings.Progress.class).stand()).isEqualTo(Sittings.Stand.EARLY);
        assertThat(early.status("POST", ROUTE + "/sittings", Map.of())).isEqualTo(409);
        assertThat(send(early, begun, 0, null)).isEqualTo(410);
        assertThat(List.of(link.status(sound), early.status(sound))).containsExactly(200, 404);
        assertThat(List.of(send(link, begun, 99, null), send(link, begun, 0, "\0"), send(link, begun, 0, null)))
                .containsExactly(400, 400, 204);
        assertThat(link.status("POST", ROUTE + "/sittings/" + begun.id() + "/finish", Map.of("trials", 1)))
                .isEqualTo(409);
        assertThat(study.staff.get(study.api + "/audit", String.class))
                .contains("participant P001")
                .doesNotContain(link.headers().get("Authorization").substring(7));

        study.staff.call(
                "POST", "/api/v1/sittings/" + begun.id() + "/voiding", Map.of("reason", "Wrong screen"), String.class);
        assertThat(send(link, begun, 1, null)).isEqualTo(410);
        assertThat(begin(link).stored()).isEmpty();
        study.staff.call("DELETE", "/api/v1/visits/" + visit + "/task-link", null, String.class);
        assertThat(link.status(ROUTE)).isEqualTo(404);
    }

    @Test
    void aBedStimulatesOnlyWithTheEveningsListAndItsSounds() {
        study.with(PLACES);
        Http link = holder(study.book(study.enrol("P001"), 0));
        assertThat(handout().noCuesBecause()).contains("has not finished");
        assertThat(protocol().conditions()).isEmpty();

        Sittings.Begun test = play(link);
        List<Sound> cued = protocol().conditions().get(0).items();
        assertThat(handout().noCuesBecause()).isNull();
        assertThat(cued)
                .hasSize(2)
                .allSatisfy(sound -> assertThat(test.screens().stream().map(screen -> screen.get("sound")))
                        .contains(Sha256.of(Samples.wav(Samples.of(sound)))));
        assertThat(link.get(ROUTE, Sittings.Progress.class).stand()).isEqualTo(Sittings.Stand.SLEEP);
        assertThat(study.staff.status("POST", "/api/v1/sittings/" + test.id() + "/voiding", Map.of("reason", "Again")))
                .isEqualTo(409);
        assertThatThrownBy(study::with).hasMessageContaining("has results");

        study.publish(TaskStudy.PROTOCOL.replace("220-880Hz", "230-880Hz"));
        assertThat(handout().noCuesBecause()).contains("have changed");
        assertThat(protocol().conditions()).isEmpty();
        study.publish(TaskStudy.PROTOCOL + "volume: {level: 38dB}");
        assertThat(protocol().conditions().get(0).items()).isEqualTo(cued);
    }

    @Test
    void anOfflineBedWithABookingFetchedTooEarlyRecordsAndSaysWhy(@TempDir Path home) throws Exception {
        Program.agentJar();
        UUID visit = study.with(PLACES).book(study.enrol("P001"), 0);
        TaskStudy.agent(home, "pair", Lab.anonymous().address(), study.lab.pairingCode(study.bed));
        assertThat(TaskStudy.agent(home, "fetch")).contains("no cue list yet");
        play(holder(visit));

        DisposableServer away = HttpServer.create()
                .host("127.0.0.1")
                .port(0)
                .handle((request, response) -> response.status(503).send())
                .bindNow();
        Path pairing = home.resolve("pairing.json");
        Files.writeString(
                pairing,
                Files.readString(pairing)
                        .replace(":" + Lab.anonymous().address().getPort(), ":" + away.port()));
        Path night = home.resolve("night");
        try (Program agent = TaskStudy.startAgent(
                home,
                "run",
                "--source",
                "simulated:?start=N3&rate=100&channels=4",
                "--output",
                "none",
                "--speed",
                300,
                "--for",
                "3min",
                "--unattended",
                "--out",
                night)) {
            Lab.eventually().until(() -> !agent.process.isAlive() || Files.exists(night.resolve("summary.json")));
            assertThat(agent.err()).contains("ONLY RECORDS", "has not finished the test before sleep of Places");
            agent.process.destroyForcibly();
        } finally {
            away.disposeNow();
        }
        assertThat(Files.readString(night.resolve("stages.tsv"))).containsPattern("N[23]");
        assertThat(EventTable.read(night.resolve("events.tsv")))
                .noneMatch(event -> event.type().equals(Event.CUE));
    }

    @Test
    void aNightIsExcludedForTooFewRoundsOrForCuesOffTheList(@TempDir Path folder) throws IOException {
        study.with(false, List.of(new Design.InclusionRule(Design.Measure.CUE_ROUNDS, 1)), PLACES);
        Http link = holder(study.book(study.enrol("P001"), 0));
        play(link);
        assertThat(study.results().nights().get(0).included()).isNull();

        FakeAgent agent = study.lab.agentOn(study.bed);
        try (Socket socket = agent.connect(0)) {
            socket.ask(FakeAgent.cues(1, 3));
            agent.finishNight(socket, 3, folder);
        }
        assertThat(study.results().nights().get(0).reasons())
                .containsExactly("0 rounds of cues, fewer than 1", "3 cues that were not on the evening's list");
        assertThat(link.get(ROUTE, Sittings.Progress.class).stand()).isEqualTo(Sittings.Stand.READY);
        assertThat(Nights.rounds(List.of("a", "b", "a", "c"), Map.of("a", 9, "b", 2, "c", 1)))
                .isEqualTo(1.75);
    }

    @Test
    void neitherTheParticipantNorBlindedStaffLearnAnArmOrACondition() {
        study.with(true, List.of(), PLACES);
        UUID person = study.enrol("P001");
        UUID visit = study.book(person, 0);
        Http link = holder(visit);
        play(link);
        study.wake(visit);
        Sittings.Begun morning = play(link);

        String page = "/participants/" + person + "/tasks";
        List<String> seen = Stream.of(
                        study.api + "/scores",
                        "/api/v1/participants/" + person + "/scores",
                        "/api/v1" + page,
                        page,
                        "/studies/" + study.lab.study + "/tasks",
                        "/api/v1/sittings/" + morning.id() + "/trials",
                        study.api + "/audit?record=" + person)
                .map(route -> study.staff.get(route, String.class))
                .toList();
        assertThat(seen.get(0)).contains("forgetting");
        assertThat(String.join("", seen) + Link.encode(morning))
                .doesNotContain("cued", "cue-", "\"cues\"", "audible", "silent");
        assertThat(study.lab.as(Role.STATISTICIAN).get(study.api + "/scores", String.class))
                .contains("cued - uncued", "\"arm\"");
    }

    @Test
    void aStrongSensationBarsCurrentAtOnce() {
        study.with(TaskStudy.task("Sensations", Design.TaskKind.QUESTIONNAIRE, "forms=sensations", ONCE));
        UUID person = study.enrol("P001");
        Http link = holder(study.book(person, 0));
        Sittings.Begun form = begin(link);

        send(link, form, 0, "6");
        assertThat(Lab.bean(Participants.class).unchecked(person).currentBarred())
                .isFalse();
        send(link, form, 1, "7");
        assertThat(Lab.bean(Participants.class).unchecked(person).currentBarred())
                .isTrue();
    }

    @Test
    void aStudysOwnPicturesAndSoundsAreUsed() throws IOException {
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(new BufferedImage(40, 30, BufferedImage.TYPE_INT_RGB), "png", png);
        String upload = study.api + "/pictures?folder=items/animals&name=";
        assertThat(study.staff
                        .send("POST", upload + "cat.png", Arrays.copyOf(png.toByteArray(), 45))
                        .body())
                .contains("damaged");
        for (String name : List.of("cat", "owl")) {
            study.staff.call("POST", upload + name + ".png", png.toByteArray(), String.class);
            study.staff.call(
                    "POST",
                    study.api + "/sounds?folder=calls&name=" + name + ".wav",
                    Wav.steady(name.charAt(0)),
                    String.class);
        }
        study.publish(TaskStudy.PROTOCOL.replaceFirst("cue: \\{.*}", "cue: {type: folder, path: calls}"));
        assertThatThrownBy(() ->
                        study.with(TaskStudy.task("Places", PLACES.kind(), "pictures=items; items=3", BEFORE_SLEEP)))
                .hasMessageContaining("has 2 to choose from");
        study.with(TaskStudy.task(
                "Places", PLACES.kind(), "pictures=items; items=2; ready=0s; pause=0s; feedback=0s", BEFORE_SLEEP));

        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            TaskStudy.automate(browser.page, Map.of("Places", "{error: 5}"));
            browser.page.navigate(study.link(study.book(study.enrol("P001"), 0)));
            browser.page.getByText("All complete").waitFor();
        }
        assertThat(study.results().scores())
                .extracting(row -> row.levels().get("item"))
                .contains("cat", "owl");
        assertThat(Link.encode(handout().settings())).containsPattern("conditions.cued.items=.*(cat|owl)");
    }

    private Http holder(UUID visit) {
        return Lab.anonymous()
                .with("Authorization", "Bearer " + study.link(visit).replace("/task#", ""));
    }

    private static Sittings.Begun begin(Http link) {
        return link.call("POST", ROUTE + "/sittings", Map.of("browser", "A test"), Sittings.Begun.class);
    }

    private static int send(Http link, Sittings.Begun sitting, int step, String response) {
        Answer answer = new Answer(
                step,
                response,
                500.0,
                List.of(0.0, 0.0),
                null,
                new Answer.TrialTiming(0, null, 16.7, 0, false, false, 1, null, null, null));
        return link.status(
                "POST", ROUTE + "/sittings/" + sitting.id() + "/trials", new RunnerApi.Answers(List.of(answer)));
    }

    private static Sittings.Begun play(Http link) {
        Sittings.Begun sitting = begin(link);
        IntStream.range(0, sitting.screens().size()).forEach(step -> send(link, sitting, step, null));
        link.call(
                "POST",
                ROUTE + "/sittings/" + sitting.id() + "/finish",
                Map.of("trials", sitting.screens().size()),
                String.class);
        return sitting;
    }

    private Assignment handout() {
        return Lab.bean(Handouts.class)
                .agenda(new PairedBed(study.bed))
                .bookings()
                .get(0);
    }

    private Protocol protocol() {
        return Protocol.parse(
                "night", handout().protocol(), Path.of(""), handout().settings());
    }
}
