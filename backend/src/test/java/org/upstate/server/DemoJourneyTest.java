package org.upstate.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.sleep.NightOutcome;
import org.upstate.core.testing.Needs;
import org.upstate.server.outcome.OutcomeView;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Program;

/** The main job: a real hour of sleep, through the demo and an agent process, to a browser. */
class DemoJourneyTest {
    @Test
    void aRealNightsCuesArriveLiveAndThenItsOutcome(@TempDir Path folder) throws IOException {
        Path recording = Needs.publicData("sleep/nrem-hour.edf");
        Program.agentJar();
        Chromium.warmUp();

        try (Program demo = Program.upstate(
                        folder, Map.of(), "demo", "--port", 0, "--recording", recording, "--speed", 80);
                Chromium browser = new Chromium(demo.server().address())) {
            Page page = browser.page;
            String password = demo.printed("login investigator +password (\\S+)");
            browser.signIn("investigator", password);
            assertThat(page.locator(".tile")).containsText("Played from a file");
            page.locator(".tile a").click();

            assertThat(page.locator("#pause")).isEnabled();
            assertThat(browser.field("cues")).hasText(Pattern.compile("^[1-9]"));
            assertThat(browser.field("cues"))
                    .not()
                    .hasText(browser.field("cues").innerText());
            browser.awaitPaint("#trace", "trace");
            browser.awaitPaint("#so-far", "cue");

            assertThat(page.locator("#result")).hasAttribute("aria-busy", "false");
            browser.awaitPaint("#night", "gate");
            browser.awaitPaint("#roses canvas", "series-0");
            browser.awaitPaint("#average", "series-0");
            browser.awaitPaint("#timing", "series-0");

            Http api = demo.server().asUser("investigator", password);
            String route = "/api/v1/sessions/" + page.locator("main").getAttribute("data-session");
            NightOutcome night = api.get(route + "/outcome", OutcomeView.class).result();
            assertThat(browser.field("cues"))
                    .hasText(api.get(route).get("stimuli").asString());
            assertEquals(65 * 60, night.durationS(), 1);
            assertTrue(night.accuracy().measured() > 100, night.accuracy().toString());
            assertTrue(night.accuracy().within45() > 0.8, night.accuracy().toString());
        }
    }
}
