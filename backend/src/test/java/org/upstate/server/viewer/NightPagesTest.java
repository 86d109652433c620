package org.upstate.server.viewer;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.microsoft.playwright.Download;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.server.access.Role;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.SleptNight;
import tools.jackson.databind.JsonNode;

/** Scoring, uploading and reading the results, in a browser. */
class NightPagesTest {
    private final Lab lab = new Lab();

    @TempDir
    Path folder;

    private static void press(Page page, String key, int thenAtS) {
        page.keyboard().press(key);
        assertThat(page.locator("#signals")).hasAttribute("data-from", String.valueOf(thenAtS));
    }

    private static void openTab(Page page, String name) {
        page.locator(".tabs").getByText(name).click();
        assertThat(page.locator(".tabs [aria-current]")).hasText(name);
        page.waitForLoadState();
    }

    @Test
    void aBlindedTechnicianScoresByKeyboard() throws IOException {
        Chromium.warmUp();
        SleptNight night = new SleptNight(lab, folder);
        lab.blind();
        String technician = lab.account(Role.TECHNICIAN);
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(technician, Lab.PASSWORD);
            page.navigate(night.page);
            assertThat(page.locator(".tabs a")).hasText(new String[] {"Outcome", "Analysis", "Hypnograms", "Score"});
            openTab(page, "Score");
            assertThat(page.locator("#desk")).hasAttribute("aria-busy", "false");
            assertThat(page.locator("#marks li")).hasCount(0);

            press(page, "w", 30);
            press(page, "1", 60);
            press(page, "r", 90);
            press(page, "Control+z", 60);
            press(page, "2", 90);
            press(page, "3", 120);
            press(page, "ArrowLeft", 90);
            assertThat(page.locator("[data-stage][aria-pressed=true]")).hasText("N3");
            BoundingBox paper = page.locator("#signals").boundingBox();
            page.mouse().move(paper.x + paper.width / 2, paper.y + 100);
            page.mouse().down();
            page.mouse().move(paper.x + paper.width * 0.75, paper.y + 100);
            page.mouse().up();
            page.getByLabel("C4 is bad").check();
            assertThat(page.locator("#marks li")).containsText(new String[] {"C4 is bad", "Artefact of"});
            page.keyboard().press("u");
            assertThat(page.locator("#marks li")).hasCount(1);
            assertThat(browser.field("saved")).hasText("Saved");

            page.context().setOffline(true);
            page.keyboard().press("Delete");
            assertThat(browser.field("saved")).containsText("not saved yet");
            page.context().setOffline(false);
            assertThat(browser.field("saved")).hasText("Saved");

            page.reload();
            assertThat(browser.field("place")).containsText("3 scored");
            page.onceDialog(dialog -> dialog.accept());
            page.locator("#finish").click();
            assertThat(page.locator("#finish")).hasText("Finished, and it counts");
            openTab(page, "Analysis");
            assertThat(page.locator("#stages-from")).hasText("Scored by " + technician);
            assertThat(browser.field("tst")).hasText(Pattern.compile("^1(\\.0+)?$"));
        }
        Http api = Lab.byToken(technician);
        assertTrue(api.get(night.route + "/scoring").get("stages").toString().startsWith("[\"W\",\"N1\",\"N2\",null"));
        JsonNode marks = night.analysis(api).at("/provenance/inputs/marks");
        assertEquals(1, marks.size());
        assertEquals(104, marks.at("/0/onsetS").asDouble(), 1);
    }

    @Test
    void anUploadIsAnalysedComparedAndOpenedWhereItDiffers() throws IOException {
        Chromium.warmUp();
        SleptNight night = new SleptNight(lab, folder);
        Path file = Files.writeString(
                folder.resolve("from the lab.txt"), "2\n".repeat(30) + "0\n".repeat(15) + "3\n".repeat(15));
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(lab.account(Role.INVESTIGATOR), Lab.PASSWORD);
            page.navigate(night.page + "/analysis");
            assertThat(browser.field("tst")).hasText(Pattern.compile("^20(\\.0+)?$"));

            openTab(page, "Hypnograms");
            assertThat(page.locator("#upload button")).isEnabled();
            page.locator("[type=file]").setInputFiles(file);
            browser.press("Upload");
            assertThat(page.getByLabel("Stage codes")).isFocused();
            page.getByLabel("Stage codes").fill("0=W, 2=N2, 3=N3");
            browser.press("Upload");
            assertThat(page.locator("#upload-mistake")).containsText("It would fit if its epochs lasted 20 s");
            assertThat(page.getByLabel("Use it although it does not fit")).isVisible();
            page.getByLabel("Epoch (s)").fill("20");
            browser.press("Upload");
            assertThat(page.locator("#scorings li").first())
                    .containsText(Pattern.compile("from the lab.txt\\s+Counts"));
            browser.awaitPaint("#strip", "cue");

            page.locator("#disagreements a").first().click();
            assertThat(page.locator("#signals")).hasAttribute("data-from", "600");
            browser.awaitPaint("#signals", "cue");
            press(page, "d", 900);
            page.locator("[name=montage]").selectOption("bipolar");
            assertThat(page.getByLabel("Remove Fz–Cz")).isVisible();
            assertThat(page.locator("#paper")).isFocused();
            page.keyboard().press("Tab");
            page.keyboard().press("ArrowUp");
            assertThat(page.locator("[name=montage]")).hasValue("all");
            assertThat(page.locator("[name=montage]")).isFocused();
            browser.assertFitsATablet();
            page.locator("#marks").getByText("22:30:44").click();
            assertThat(page.locator("#signals")).hasAttribute("data-from", "30");

            openTab(page, "Analysis");
            assertThat(browser.field("tst")).hasText(Pattern.compile("^15(\\.0+)?$"));
            page.waitForLoadState();
            Download picture =
                    page.waitForDownload(() -> page.getByText("PNG").first().click());
            assertTrue(ImageIO.read(picture.path().toFile()).getWidth() > 1000);

            page.getByText("Methods and options").click();
            page.getByLabel("Reference").fill("Xz");
            browser.press("Analyse again");
            assertThat(page.locator("main .notice.bad")).containsText("cannot include Xz");
            page.getByLabel("Reference").fill("M1, M2");
            browser.press("Analyse again");
            assertThat(page.locator(".night-report")).isVisible();
        }
        assertEquals("M1, M2", night.report(Lab.admin()).parameters().get("Reference"));
    }
}
