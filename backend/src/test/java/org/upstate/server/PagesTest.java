package org.upstate.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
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
