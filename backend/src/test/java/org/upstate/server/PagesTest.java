package org.upstate.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.link.Pairing;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.server.access.Grant;
import org.upstate.server.access.Role;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;

class PagesTest {
    private final Lab lab = new Lab();

    @Test
    void aCoordinatorAddsPairsAndAssignsABed() {
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(lab.account(new Grant(Role.COORDINATOR, lab.site, lab.study)), Lab.PASSWORD);
            page.getByText("Add a bed").last().click();
            page.getByLabel("Name").fill(" ");
            browser.press("Add bed");
            assertThat(page.locator("main [role=alert]")).containsText("must be one line");
            page.getByLabel("Name").fill("Room <1>");
            browser.press("Add bed");

            Pairing pairing = Lab.anonymous()
                    .call(
                            "POST",
                            Link.PAIR,
                            new Pairing.Request(page.locator("#code").innerText()),
                            Pairing.class);
            assertEquals("Room <1>", pairing.bed());
            assertThat(page.locator("#pairing")).containsText("Paired on");
            assertThat(page.locator("#code")).hasCount(0);

            page.getByLabel("Participant's code").fill("007");
            page.getByLabel("Protocol").selectOption("so-down");
            page.getByLabel("Sham").check();
            browser.press("Assign");
            assertThat(page.locator("main")).containsText("007 · so-down");
            assertThat(page.getByLabel("Sham")).not().isChecked();
            assertTrue(Lab.anonymous()
                    .with("Authorization", "Bearer " + pairing.token())
                    .get(Link.ASSIGNMENT, Assignment.class)
                    .sham());

            browser.press("Sign out");
            assertThat(page.locator("main")).containsText("You are signed out");
            page.navigate("/beds");
            assertThat(page.locator("h1")).hasText("Sign in");
        }
    }

    @Test
    void aTechnicianSteersTheBedAndSeesItsAnswersAndAlarms() {
        FakeAgent agent = lab.newAgent();
        String technician = lab.account(Role.TECHNICIAN);
        try (Chromium browser = new Chromium(Lab.anonymous().address());
                Socket link = agent.connect(0)) {
            Page page = browser.page;
            browser.signIn(technician, Lab.PASSWORD);
            link.send(new Message.Panel(
                    -2, "off", List.of("Fz"), Map.of(), List.of("Fz", "EEG Cz"), List.of("Lost lead: Fz (flat).")));
            link.send(new Message.Status(12, Stage.N2, 0.8, "flat", "flat", false, 1));
            assertThat(browser.field("alarms")).hasText("Lost lead: Fz (flat).");
            page.locator(".tile a").click();
            assertThat(browser.field("volume")).hasText("−2 dB");
            assertThat(page).hasTitle(Pattern.compile("^Alarm"));

            page.getByLabel("Channel to read in its place").selectOption("EEG Cz");
            browser.press("Switch");
            Message.Control spare = (Message.Control) Link.decode(link.next(), Message.class);
            assertEquals("spare Fz = EEG Cz", spare.action() + " " + spare.value());
            link.send(new Message.Done(spare.id(), true, "Reading EEG Cz for Fz."));
            assertThat(page.locator("#answer")).hasText("The bed says: Reading EEG Cz for Fz.");

            browser.press("1 dB louder");
            link.send(new Message.Done(
                    ((Message.Control) Link.decode(link.next(), Message.class)).id(), false, "No cue can be louder."));
            assertThat(page.locator("#refusal")).hasText("No cue can be louder.");
        }
        assertTrue(Lab.admin()
                .get("/api/v1/studies/" + lab.study + "/audit/export", String.class)
                .lines()
                .anyMatch(line -> line.contains(technician) && line.contains("spare acknowledged: Reading EEG Cz")));
    }

    @Test
    void aTechnicianWatchesPausesAndReadsTheOutcome(@TempDir Path folder) throws IOException {
        FakeAgent agent = lab.newAgent();
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(lab.account(Role.TECHNICIAN), Lab.PASSWORD);
            assertThat(page.locator(".tile")).containsText("Idle");
            try (Socket link = agent.connect(0)) {
                link.ask(FakeAgent.cues(1, 1));
                link.send(new Message.Status(12, Stage.R, 0.8, "a_new_reason", "flat", false, 1));
                link.send(new Message.Trace(9, 100, Collections.nCopies(300, 40f)));
                assertThat(browser.field("why")).hasText("A new reason");
                assertThat(page.locator(".tile")).containsText("Simulated");

                page.locator(".tile a").click();
                page.getByLabel("Colours").selectOption("night");
                assertThat(page.locator("body")).hasCSS("background-color", "rgb(0, 0, 0)");
                page.getByLabel("Colours").selectOption("light");
                assertThat(browser.field("stage")).hasText("REM");
                assertThat(browser.field("quality")).hasText("Flat");
                browser.awaitPaint("#trace", "trace");
                browser.awaitPaint("#trace", "cue");

                browser.press("Pause stimulation");
                assertEquals(new Message.Pause(true), Link.decode(link.next(), Message.class));
                link.send(new Message.Status(13, Stage.N2, 0.8, "paused", "good", true, 1));
                assertThat(browser.field("gate")).hasText("Paused");
                browser.press("Resume stimulation");
                assertEquals(new Message.Pause(false), Link.decode(link.next(), Message.class));
            }
            assertThat(browser.field("link")).hasText("Link lost");
            assertThat(page.locator("#pause")).isDisabled();

            try (Socket link = agent.connect(1)) {
                Event refused = FakeAgent.cues(2, 2).events().get(0).withheld("spacing");
                link.ask(new Message.Events(2, List.of(Event.at(Event.STAGE, 15, "N3", null), refused)));
                assertThat(page.locator("#log")).containsText("22:30:15N3, gate open");
                agent.finishNight(link, 3, folder);
            }
            assertThat(browser.field("near")).hasText("100 %");
            assertThat(page.locator("#withheld")).hasText("Too soon after the last cue1");
        }
    }
}
