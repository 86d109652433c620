package org.upstate.server.decoding;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.upstate.server.decoding.SequenceStudy.ADAPTATION;
import static org.upstate.server.decoding.SequenceStudy.EVENING;
import static org.upstate.server.decoding.SequenceStudy.EXPERIMENTAL;

import com.microsoft.playwright.Dialog;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.Sha256;
import org.upstate.core.link.Message;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Report;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Role;
import org.upstate.server.protocol.Drafts;
import org.upstate.server.study.Designs;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;
import org.upstate.server.testing.Socket;
import org.upstate.server.testing.Trial;

/** From the beds' recordings to a result, and from its predictor back to a bed. */
class DecodingJourneyTest {
    @TempDir
    Path folder;

    @Test
    void findsReactivationAndGatesTheNextNight() throws Exception {
        SequenceStudy study = new SequenceStudy(folder);
        String investigator = study.lab.account(Role.INVESTIGATOR);
        Http analyst = Lab.byToken(investigator);
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(investigator, Lab.PASSWORD);
            page.navigate("/studies/" + study.id + "/decodings");
            assertThat(page.getByText("No decoding yet")).isVisible();
            UUID next = enrolThoseWithoutUsableRecordings(study);
            browser.press("Decode");
            assertThat(page.getByText("0 of 3 participants have usable recordings"))
                    .isVisible();
            assertThat(page.locator("#roll")).containsText("Evening practice has no finished recording");

            for (int i = 1; i <= 5; i++) {
                UUID person = study.enrol("P" + i, 20 + i);
                study.record(person, ADAPTATION, 130, 0.5);
                study.record(person, EVENING, 100, 0.5);
                study.record(person, EXPERIMENTAL, 130, 0.5);
            }
            Decodings.DecodingResult result = decode(study, analyst);
            assertFindings(result);
            String run = "/decodings/" + result.run().id();
            assertPages(page, run);
            assertThat(analyst.get("/api/v1" + run + "/files/sleep-map.svg", String.class))
                    .contains("<svg");
            assertThat(Sha256.of(analyst.bytes("/api/v1" + run + "/files/predictor.json")))
                    .isEqualTo(result.predictor().sha256());
            page.navigate("/studies/" + study.id + "/decodings");
            assertThat(page.locator("tbody tr")).containsText(new String[] {"Done", "Failed"});

            browser.press("Sign out");
            browser.signIn(study.username, Lab.PASSWORD);
            publish(study, browser, run);
            assertTheBedKeepsItAndGates(study, next, result.predictor().sha256());
        }
    }

    @Test
    void isClosedToTheBlindedAndToThoseOfSomeSitesOnly() {
        Trial trial = new Trial();
        Http sighted = trial.lab.as(Role.STATISTICIAN);
        Http blinded = trial.lab.as(Role.INVESTIGATOR);
        String runs = trial.api + "/decodings";
        String run = "/api/v1/decodings/"
                + sighted.call("POST", runs, Map.of(), Decodings.DecodingRun.class)
                        .id();

        assertThat(sighted.get(runs).get("runs")).hasSize(1);
        assertThat(blinded.get(runs).get("runs")).isEmpty();
        assertThat(blinded.get(runs.replace("/api/v1", ""), String.class)).contains("waits for the unblinding");
        assertThat(blinded.status("POST", runs, Map.of())).isEqualTo(409);
        assertThat(sighted.send("POST", runs, Map.of("wakeVisit", "Lunch")).body())
                .contains("no visit in a bed named 'Lunch'; it has Night");
        assertThat(sighted.send("POST", runs, Map.of("secondClass", "hand=left"))
                        .body())
                .contains("two different classes");

        Lab.bean(Designs.class)
                .recruitAt(Lab.bean(Accounts.class).viewer("admin").orElseThrow(), trial.lab.study, new Lab().site, 5);
        assertThat(sighted.get(runs).get("closedBecause").asString()).contains("a role at each");
        assertThat(sighted.status(run)).isEqualTo(403);
    }

    @Test
    void theLivePageSaysWhyACueWasHeld() {
        Lab lab = new Lab();
        try (Chromium browser = new Chromium(Lab.anonymous().address());
                Socket link = lab.newAgent().connect(0)) {
            browser.signIn(lab.account(Role.TECHNICIAN), Lab.PASSWORD);
            link.send(new Message.Status(12, Stage.N3, 0.8, null, "good", false, 0));
            assertThat(browser.field("why")).hasText("Cues may play");

            link.ask(new Message.Events(
                    1, List.of(FakeAgent.cues(1, 1).events().get(0).withheld("unlikely"))));
            assertThat(browser.field("why")).hasText("Cue held. Reactivation is unlikely (experimental predictor)");
            link.ask(FakeAgent.cues(2, 2));
            assertThat(browser.field("why")).hasText("Cues may play");
        }
    }

    /** Gives the one who has had no visit yet. */
    private static UUID enrolThoseWithoutUsableRecordings(SequenceStudy study) throws IOException {
        for (String code : List.of("Q-few", "Q-left")) {
            UUID person = study.enrol(code, 30);
            study.record(person, ADAPTATION, 40, 0.5);
            study.record(person, EVENING, 12, code.equals("Q-few") ? 0.5 : 1);
            study.record(person, EXPERIMENTAL, 40, 0.5);
        }
        return study.enrol("Q-new", 30);
    }

    private static Decodings.DecodingResult decode(SequenceStudy study, Http analyst) {
        Map<String, Object> choices = Map.of("rateHz", 100, "behaviour", "Participant: Age in years");
        String run = "/api/v1/decodings/"
                + analyst.call("POST", study.api + "/decodings", choices, Decodings.DecodingRun.class)
                        .id();
        Lab.eventually()
                .until(() ->
                        analyst.get(run + "/status").get("state").asString().matches("DONE|FAILED"));
        return analyst.get(run, Decodings.DecodingResult.class);
    }

    private static void assertFindings(Decodings.DecodingResult result) {
        assertThat(result.run().status().failure())
                .as("%s", result.participants())
                .isNull();
        assertThat(result.run().choices().secondClass()).isEqualTo("hand=right+e4+f4+c-sharp5+d5");
        Report report = result.report();
        assertThat(report.value("peak_time", null).orElseThrow()).isBetween(0.85, 1.15);
        assertThat(report.value("difference_p", null).orElseThrow()).isLessThan(0.05);
        assertThat(report.value("adaptation_p", null).orElseThrow()).isGreaterThan(0.05);
        assertThat(report.value("behaviour_rho", null)).isPresent();
        assertThat(result.participants().subList(0, 5)).allSatisfy(one -> {
            assertThat(one.leftOutBecause()).isNull();
            assertThat(one.recordings())
                    .extracting(Entrant.DecodedRecording::events)
                    .containsExactly(100, 130, 130);
            assertThat(one.recordings().get(0).files()).isNotEmpty().allMatch(file -> file.sha256() != null);
        });
        assertThat(result.participants().get(5).leftOutBecause())
                .startsWith("Evening practice: too few trials of hand=");
        assertThat(result.participants().get(6).leftOutBecause()).contains("no event is of the class hand=right");
    }

    private static void assertPages(Page page, String run) {
        page.navigate(run);
        assertThat(page.locator("#verdict")).containsText("beats the adaptation night");
        assertThat(page.locator("figure > svg")).hasCount(2);
        Map.of(
                        "wake", "Channel pattern",
                        "participants", "Cues left out as not in N2 or N3: 1",
                        "follow-ups", "Course over the night",
                        "gate", "A coordinator of this study can publish it",
                        "methods", "each marker of Motor imagery")
                .forEach((section, words) -> {
                    page.navigate(run + "?section=" + section);
                    assertThat(page.locator("main")).containsText(words);
                });
    }

    /** The test's beds follow Fz against M1, which the template's protocol must first be told. */
    private static void publish(SequenceStudy study, Chromium browser, String run) {
        Drafts.ProtocolDraft draft = Stream.of(
                        study.coordinator.get(study.api + "/protocols", Drafts.ProtocolDraft[].class))
                .filter(one -> one.name().equals("sequence-tmr"))
                .findFirst()
                .orElseThrow();
        String versions = "/api/v1/protocols/" + draft.id() + "/versions";
        assertThat(study.coordinator
                        .send("POST", "/api/v1" + run + "/publication", Map.of("protocolId", draft.id()))
                        .body())
                .contains("trained on Fz against M1, which sequence-tmr does not follow");
        String yaml = draft.yaml().replace("stager: live", "stager: none") + "signals: {eeg: {reference: [M1]}}\n";
        study.coordinator.call(
                "POST", versions, new Drafts.ProtocolEdit(draft.version(), yaml, "The reference"), String.class);

        browser.page.navigate(run + "?section=gate");
        browser.page.onDialog(Dialog::accept);
        browser.page.locator("[name=protocolId]").selectOption(draft.id().toString());
        browser.page.locator("[name=reason]").fill("Gate the second half");
        browser.press("Publish a new version");
        browser.page.waitForURL("**/protocols/" + draft.id());
        assertThat(browser.page.locator("#predicted")).isVisible();

        Drafts.ProtocolVersion newest = study.coordinator.get(versions, Drafts.ProtocolVersion[].class)[0];
        assertThat(newest.number()).isEqualTo(3);
        Map<String, String> forged =
                Map.of("yaml", newest.yaml().replaceFirst("sha256: \\w+", "sha256: " + "ab".repeat(32)));
        assertThat(study.coordinator.call("POST", "/api/v1/protocols/" + draft.id() + "/check", forged, String.class))
                .contains("no such predictor");
    }

    private void assertTheBedKeepsItAndGates(SequenceStudy study, UUID person, String sha256) throws Exception {
        UUID bed = study.book(person, ADAPTATION);
        agent("pair", Lab.anonymous().address().toString().replaceFirst("/$", ""), study.lab.pairingCode(bed));
        Path night = folder.resolve("night");

        assertThat(agent(
                        "run",
                        "--source",
                        "simulated:?start=N3&channels=16",
                        "--output",
                        "none",
                        "--speed",
                        1000,
                        "--for",
                        "4min",
                        "--unattended",
                        "--out",
                        night))
                .contains("Experimental: a predictor");
        assertThat(night.resolve("protocol.yaml")).content().contains(sha256);
        assertThat(night.resolve("events.tsv")).content().contains("\tunlikely\t", "\tcue\t");
        try (Stream<Path> kept = Files.walk(folder.resolve("home/bookings"))) {
            assertThat(kept).anyMatch(file -> file.endsWith(sha256.substring(0, 16) + ".json"));
        }
    }

    private String agent(Object... words) throws Exception {
        Path home = Files.createDirectories(folder.resolve("home"));
        Object[] all = Stream.of(List.<Object>of("agent"), List.of(words), List.<Object>of("--home", home))
                .flatMap(List::stream)
                .toArray();
        try (Program agent = Program.agent(home, all)) {
            agent.assertExit(0);
            return agent.out() + agent.err();
        }
    }
}
