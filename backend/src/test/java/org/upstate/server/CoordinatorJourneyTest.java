package org.upstate.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.FilePayload;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.recording.Recording;
import org.upstate.server.access.Role;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;
import tools.jackson.databind.JsonNode;

/** A blinded two-site crossover, from its template to its lock, in the browser and through a real agent. */
class CoordinatorJourneyTest {
    private final Lab here = new Lab();
    private final Lab there = new Lab();
    private final UUID bed = here.newBed();

    @TempDir
    Path home;

    @Test
    void theBookedNightsRunInTheAllocatedArmsAndTheInvestigatorSeesThemBlinded() throws Exception {
        Program.agentJar();
        here.account(Role.TECHNICIAN);
        String study;
        String participant;
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            browser.signIn(atBothSites(Role.COORDINATOR), Lab.PASSWORD);
            study = startTheStudy(browser);
            importParticipants(browser, study);
            participant = enrol(browser, "007");
            bookEveryVisit(browser);
        }

        agent("pair", Lab.anonymous().address(), here.pairingCode(bed));
        Http statistician = here.as(Role.STATISTICIAN);
        String arms = statistician
                .get("/api/v1" + participant + "/allocation")
                .get("arms")
                .asString();
        List<Boolean> currentFlowed = List.of(runNight(participant, "Night 1"), runNight(participant, "Night 2"));
        assertThat(currentFlowed.stream().map(flowed -> flowed ? "verum" : "sham"))
                .containsExactly(arms.split(" > "));

        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(atBothSites(Role.INVESTIGATOR), Lab.PASSWORD);
            page.navigate(participant);
            assertThat(page.getByText("Hidden until the study is locked")).isVisible();
            page.navigate(participant + "/visits");
            page.getByText("Open the night").first().click();
            page.locator("#result[aria-busy=false]").waitFor();
            String night = page.url().replaceFirst(".*(/sessions/[^/]+).*", "/api/v1$1");
            assertThat(page.getByText("This study is blinded")).isVisible();
            assertThat(page.content()).doesNotContainIgnoringCase("sham").doesNotContain("verum");
            assertThat(page.request().get(night + "/outcome").text())
                    .contains("\"db\":[]")
                    .doesNotContain("meanUv", "phaseDeg");
            assertThat(page.request().get(night + "/files/recording.eeg").status())
                    .isEqualTo(403);
            assertThat(statistician.status(night + "/files/recording.vhdr")).isEqualTo(200);

            page.navigate(study + "/allocation");
            page.getByText("Lock it").click();
            page.getByLabel("Reason").fill("The last night is in");
            browser.press("Lock and unblind");
            page.getByText("Every allocation as JSON").waitFor();
            page.navigate(participant);
            assertThat(page.getByText(arms)).isVisible();
        }
    }

    private String startTheStudy(Chromium browser) {
        Page page = browser.page;
        page.navigate("/studies");
        page.getByLabel("Name", new Page.GetByLabelOptions().setExact(true)).fill("Journey " + bed);
        page.locator("[name=template][value=jones-2018]").check();
        page.locator("[name=site]").all().forEach(Locator::check);
        browser.press("Start the study");
        page.waitForURL("**/design");
        String study = path(page).replace("/design", "");
        page.navigate(study + "/consent");
        page.getByLabel("Title").fill("Taking part");
        page.getByLabel("Wording").fill("I agree to three nights in the laboratory.");
        browser.press("Add the form");
        page.getByText("Version 1: Taking part").waitFor();
        return study;
    }

    private void importParticipants(Chromium browser, String study) {
        String file = "Code;Site;Sex\n007;" + siteName(here) + ";f\n008;" + siteName(there) + ";m\n";
        browser.page.navigate(study + "/participant-import");
        browser.page.getByLabel("File").setInputFiles(new FilePayload("people.csv", "text/csv", file.getBytes(UTF_8)));
        browser.press("Import 2 participants");
        browser.page.getByText("Import a file").waitFor();
    }

    private static String enrol(Chromium browser, String code) {
        Page page = browser.page;
        page.getByRole(AriaRole.LINK, new Page.GetByRoleOptions().setName(code).setExact(true))
                .click();
        page.getByLabel("Age in years").fill("24");
        page.waitForLoadState();
        page.locator("select[name^=answer]").all().forEach(question -> question.selectOption("no"));
        browser.press("Save screening");
        page.getByText("Correct the answers").waitFor();
        browser.press("Record consent");
        page.getByText("Signed version 1").waitFor();
        browser.press("Randomise");
        page.getByText("Hidden until the study is locked").waitFor();
        return path(page);
    }

    private static void bookEveryVisit(Chromium browser) {
        browser.page.navigate(path(browser.page) + "/visits");
        browser.press("Find the next free series");
        browser.press("Book this series");
        assertThat(browser.page.getByText("Not booked")).hasCount(0);
        assertThat(browser.page.locator(".visit")).hasCount(8);
    }

    /** Whether the simulated sleeper's EEG shows the artefact of a current, which nothing else can tell. */
    private boolean runNight(String participant, String name) throws Exception {
        JsonNode visit = Lab.admin().get("/api/v1" + participant + "/visits").findParents("visit").stream()
                .filter(each -> each.path("visit").asString("").equals(name))
                .findFirst()
                .orElseThrow();
        Path night = home.resolve(name);
        String console = agent(
                "run",
                "--booking",
                visit.get("id").asString().substring(0, 8),
                "--out",
                night,
                "--source",
                "simulated:?start=N3&rate=100",
                "--output",
                "none",
                "--speed",
                300,
                "--for",
                "8min",
                "--unattended");
        assertThat(console + Files.readString(night.resolve("summary.json")))
                .doesNotContainIgnoringCase("sham")
                .doesNotContain("verum");
        Event burst = EventTable.read(night.resolve("events.tsv")).stream()
                .filter(event -> event.type().equals(Event.BURST))
                .findFirst()
                .orElseThrow();
        try (Recording recording = Recording.open(night.resolve("recording.vhdr"))) {
            float[] uv = recording.read(recording.labels().indexOf("F3"), Math.round(burst.onsetS() * 100), 300);
            return IntStream.range(0, uv.length).anyMatch(i -> Math.abs(uv[i]) > 750);
        }
    }

    private String agent(Object... words) throws IOException, InterruptedException {
        Object[] all = Stream.of(List.<Object>of("agent"), List.of(words), List.<Object>of("--home", home))
                .flatMap(List::stream)
                .toArray();
        try (Program agent = Program.agent(home, all)) {
            agent.assertExit(0);
            return agent.out() + agent.err();
        }
    }

    private String atBothSites(Role role) {
        String username = here.account(role);
        Lab.bean(JdbcClient.class)
                .sql(
                        "insert into role_grant (account_id, role, site_id) select id, ?, ? from account where username = ?")
                .params(role.name(), there.site, username)
                .update();
        return username;
    }

    private static String siteName(Lab lab) {
        return Lab.bean(JdbcClient.class)
                .sql("select name from site where id = ?")
                .param(lab.site)
                .query(String.class)
                .single();
    }

    private static String path(Page page) {
        return URI.create(page.url()).getPath();
    }
}
