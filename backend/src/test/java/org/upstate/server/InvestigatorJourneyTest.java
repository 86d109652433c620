package org.upstate.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Download;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.People;
import org.upstate.server.access.Role;
import org.upstate.server.access.Viewer;
import org.upstate.server.demo.FinishedTrial;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;
import org.upstate.server.testing.Zip;
import tools.jackson.databind.JsonNode;

/** From a blinded study whose naps real agents ran, through the lock, to the planted effect and its exports. */
class InvestigatorJourneyTest {
    private final List<Lab> labs = List.of(new Lab(), new Lab(), new Lab());

    @TempDir
    Path homes;

    @Test
    void locksTheStudySeesThePlantedEffectAndExportsIt() throws Exception {
        Viewer administrator = Lab.bean(Accounts.class).viewer("admin").orElseThrow();
        Chromium.warmUp();
        UUID study = Lab.bean(FinishedTrial.class)
                .run(
                        administrator,
                        labs.stream().map(lab -> lab.site).toList(),
                        4,
                        Lab.anonymous().address(),
                        Program.agentJar(),
                        homes);
        String path = "/studies/" + study;
        String investigator = atEverySite(administrator, Role.INVESTIGATOR);
        Http api = Lab.byToken(investigator);
        Lab.eventually()
                .until(() ->
                        api.get("/api/v1" + path + "/outcomes").get("notices").isEmpty());

        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(investigator, Lab.PASSWORD);
            page.navigate(path + "/outcomes");
            assertThat(page.locator("#answer-1")).containsText("Pooled: mean");
            assertThat(page.locator("#answer-2")).containsText("There is nothing to pool");
            assertThat(api.get("/api/v1" + path + "/outcomes").get("answers").toString())
                    .doesNotContain("cued", "sham", "\"p\"");
            assertThat(api.get("/api/v1" + path + "/measures").toString())
                    .doesNotContain("cued", "sham", "dose", "evoked");
            assertThat(api.status("POST", "/api/v1" + path + "/outcomes/eeg", null))
                    .isEqualTo(409);

            page.getByText("Quality across sites").click();
            assertThat(page.locator("figure h3")).containsText(new String[] {"Latency", "Cues per night"});

            page.navigate(path + "/allocation");
            page.getByText("Lock it").click();
            page.getByLabel("Reason").fill("The last nap is in");
            browser.press("Lock and unblind");
            page.getByText("Every allocation as JSON").waitFor();

            page.navigate(path + "/outcomes");
            Locator recall = page.locator("#answer-1");
            assertThat(recall.locator(".sentence"))
                    .containsText(Pattern.compile("Cued less sham: 4 words .*t\\(10\\)"));
            assertThat(recall).containsText("Withdrew: Moved away");
            assertThat(recall).containsText("Nap does not meet the inclusion rules: 0 min of N2 and N3");
            assertThat(recall.locator("svg title")).hasCount(12);
            JsonNode answer =
                    api.get("/api/v1" + path + "/outcomes").get("answers").get(0);
            assertThat(answer.get("effect").get("low").asDouble()).isPositive();

            page.locator("#eeg form[data-ready] button").click();
            assertThat(page.locator("#answer-4 .sentence"))
                    .containsText(Pattern.compile("^\\s*Cued is (above|below) sham"));

            Download table = page.waitForDownload(
                    () -> recall.locator("figure a", new Locator.LocatorOptions().setHasText("Table"))
                            .first()
                            .click());
            assertThat(table.path()).content(UTF_8).contains("SIM-301", "cued\t", "sham\t");

            page.getByText("Printable report").click();
            assertThat(page.locator("main")).containsText("13 nights ran the protocol so-up");
            assertThat(page.locator("main")).containsText("one sound was played at 0° of a slow wave");
            assertThat(page.locator("main")).containsText("before its author could see any unblinded result");
            assertThat(page.content()).doesNotContain("NaN");

            export(page, path);
            addAQuestionAfterTheLock(browser, path);
            page.navigate(path + "/sample-size");
            page.getByLabel("Effect size").fill("0.5");
            browser.press("Work it out");
            assertThat(page.getByRole(AriaRole.STATUS)).containsText("34 participants give a power of 0.808");
        }
        assertThat(api.get("/api/v1" + path + "/audit/export", String.class))
                .contains("Exported the printable report", "Exported the outcome's 1-points.tsv");
    }

    private static void export(Page page, String path) throws IOException {
        page.navigate(path + "/exports");
        Zip bids = Zip.of(Files.readAllBytes(
                page.waitForDownload(() -> page.getByText("Download BIDS").click())
                        .path()));
        assertThat(bids.files().keySet())
                .filteredOn(name -> name.endsWith("_eeg.eeg"))
                .hasSize(13);
        assertThat(bids.column("participants.tsv", "arms")).containsOnly("cued", "sham");
        assertThat(bids.text("dataset_description.json")).contains("simulated data");
        Path workbook = page.waitForDownload(
                        () -> page.getByText("Download Excel").click())
                .path();
        try (ReadableWorkbook book = new ReadableWorkbook(workbook.toFile())) {
            assertThat(book.findSheet("scores").orElseThrow().read())
                    .filteredOn(row -> row.stream()
                            .anyMatch(cell -> cell != null && cell.getText().equals("recall change")))
                    .hasSize(13);
        }
    }

    private static void addAQuestionAfterTheLock(Chromium browser, String path) {
        Page page = browser.page;
        page.navigate(path + "/plan");
        page.getByTitle("Add question").click();
        Locator added = page.locator("#questions > .entries > div").last();
        added.getByLabel("Question", new Locator.GetByLabelOptions().setExact(true))
                .fill("Sleep by sex");
        added.getByLabel("Outcome from").fill("Night");
        added.getByLabel("Measure").fill("slow_wave_activity");
        added.getByTitle("Add factor").click();
        added.getByLabel("Factor", new Locator.GetByLabelOptions().setExact(true))
                .fill("sex");
        added.getByLabel("Within participants").uncheck();
        page.getByLabel("Reason").fill("A reviewer asked");
        browser.press("Save as a new version");
        assertThat(page.locator("#answer-4")).containsText("Female less male");
        assertThat(page.locator("main"))
                .containsText("Version 2 of the plan was saved when its author could already see results");
    }

    private String atEverySite(Viewer administrator, Role role) {
        String name = labs.get(0).account(role);
        People people = Lab.bean(People.class);
        UUID id = people.list(administrator).stream()
                .filter(person -> person.username().equals(name))
                .findFirst()
                .orElseThrow()
                .id();
        labs.stream()
                .skip(1)
                .forEach(lab -> people.grant(administrator, id, new People.NewGrant(null, role, lab.site, null)));
        return name;
    }
}
