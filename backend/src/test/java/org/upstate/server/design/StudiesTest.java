package org.upstate.server.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.core.design.Cell;
import org.upstate.core.protocol.Protocol;
import org.upstate.server.access.Role;
import org.upstate.server.cue.CueLibrary;
import org.upstate.server.protocol.Drafts;
import org.upstate.server.protocol.StudyProtocols;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Wav;

class StudiesTest {
    private final Lab lab = new Lab();
    private final Http coordinator = lab.as(Role.COORDINATOR);
    private final String api = "/api/v1/studies/" + lab.study;

    @Test
    void everyCellOfEveryTemplateHasAValidProtocol() {
        assertThat(Templates.ALL).hasSize(5).allSatisfy(template -> {
            StudyDesign study = coordinator.call(
                    "POST",
                    "/api/v1/studies",
                    new Planning.NewStudy(
                            template.name() + lab.site, template.name(), List.of(new Planning.SiteTarget(lab.site, 8))),
                    StudyDesign.class);
            assertThat(study.design()).isEqualTo(template.design());
            for (Cell cell : Cell.all(study.design())) {
                String yaml = Lab.bean(StudyProtocols.class)
                        .newest(study.id(), cell.arm(1).protocol())
                        .orElseThrow()
                        .yaml();
                assertThat(Protocol.parse("night", yaml, Path.of(""), cell.settings(1))
                                .conditions())
                        .isNotEmpty();
            }
        });
        assertThat(new Lab().as(Role.COORDINATOR).get("/api/v1/studies")).hasSize(1);
        assertThat(coordinator
                        .send(
                                "PUT",
                                api + "/design",
                                new Planning.DesignEdit(
                                        0L, Templates.named("jones-2018").design(), null))
                        .body())
                .contains("no published protocol");
    }

    @Test
    void aPublishedVersionAndItsSoundsStandAndTheDiskIsOutOfReach() throws IOException {
        String upload = api + "/sounds?folder=cues&name=";
        assertThat(coordinator.send("POST", upload + "a.wav", Wav.steady(0)).body())
                .contains("is silent");
        assertThat(coordinator.status("POST", upload + "a.wav", new byte[99])).isEqualTo(400);
        assertThat(coordinator.status("POST", upload + "../a.wav", Wav.steady(9)))
                .isEqualTo(400);
        String sound = "/api/v1/sounds/"
                + coordinator
                        .call("POST", upload + "a.wav", Wav.steady(9), CueLibrary.LibrarySound.class)
                        .id();
        String versions = "/api/v1/protocols/"
                + coordinator
                        .call(
                                "POST",
                                api + "/protocols",
                                new Drafts.NewProtocol("mine", "so-up"),
                                Drafts.ProtocolDraft.class)
                        .id()
                + "/versions";
        String yaml =
                "name: mine\nsounds: {s: {type: folder, path: cues}}\nconditions: {c: {trigger: once, items: [s]}}";

        for (String bad : List.of(
                yaml.replace("cues", "/cues"),
                yaml.replace("cues", "../cues"),
                yaml.replace("cues", "src"),
                yaml.replace("once", "yoked, times: a.tsv"))) {
            assertThat(coordinator.status("POST", versions, new Drafts.ProtocolEdit(0L, bad, null)))
                    .as(bad)
                    .isEqualTo(400);
        }
        assertThat(coordinator.status("POST", versions, new Drafts.ProtocolEdit(0L, yaml, null)))
                .isEqualTo(200);
        assertThat(coordinator.status("POST", versions, new Drafts.ProtocolEdit(0L, yaml + " # stale", null)))
                .isEqualTo(409);
        assertThat(coordinator.status("DELETE", sound, null)).isEqualTo(409);
        assertThat(coordinator.status("POST", upload + "a.wav", Wav.steady(8))).isEqualTo(409);
        assertThat(coordinator.status("POST", upload + "b.wav", Wav.steady(8))).isEqualTo(409);
        assertThatThrownBy(() -> Lab.bean(JdbcClient.class)
                        .sql("update protocol_version set yaml = ''")
                        .update())
                .hasMessageContaining("append-only");
    }

    @Test
    void aCoordinatorStartsAndEditsAStudyInTheBrowser() throws IOException {
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(lab.account(Role.COORDINATOR), Lab.PASSWORD);
            page.navigate("/studies");
            page.locator("[name=name]").fill("tACS " + lab.site);
            page.getByText("Closed-loop tACS").click();
            browser.press("Start the study");
            page.getByLabel("Description").first().fill("Mine");
            browser.assertFitsATablet();
            page.getByLabel("Add rule").press("Enter");
            assertThat(page.locator("#inclusion select:focus").inputValue()).isEqualTo("STIMULI");
            page.getByLabel("Remove this rule").last().press("Enter");
            assertThat(page.locator(":focus").textContent()).isEqualTo("Add rule");
            String design = "/api/v1" + URI.create(page.url()).getPath();
            StudyDesign theirs = coordinator.get(design, StudyDesign.class);
            coordinator.call(
                    "PUT", design, new Planning.DesignEdit(theirs.version(), theirs.design(), null), String.class);
            browser.press("Save the design");
            browser.press("Let my next save replace theirs");
            browser.press("Save the design");
            page.getByText("The design is saved.").waitFor();
            assertThat(coordinator
                            .get(design, StudyDesign.class)
                            .design()
                            .tasks()
                            .get(0)
                            .description())
                    .isEqualTo("Mine");

            page.locator(".tabs").getByText("Protocols").click();
            page.locator("td a").first().click();
            page.getByPlaceholder("never").waitFor();
            page.waitForLoadState();
            page.getByPlaceholder("never").fill("3h");
            page.getByPlaceholder("never").press("Enter");
            page.locator(".lane.stopped").waitFor();
            assertThat(page.locator(":focus").inputValue()).isEqualTo("3h");
            browser.press("Publish version 2");
            page.getByText("Publish version 3").waitFor();
            page.navigate(page.url() + "?from=1&to=2");
            assertThat(page.locator(".diff").textContent()).contains("+   after: 3h");
            page.locator(".lane.stopped").waitFor();
            page.getByLabel("YAML").fill(page.getByLabel("YAML").inputValue().replace("4min", "4kg"));
            assertThat(page.locator(".wrong mark").textContent()).contains("gate.stable_for");

            page.locator(".tabs").getByText("Sounds").click();
            page.getByLabel("WAV files").setInputFiles(new FilePayload("cat.wav", "audio/wav", Wav.steady(9)));
            browser.press("Upload");
            assertThat(page.locator("audio").evaluate("async a => { await a.play(); return a.error; }"))
                    .isNull();
        }
    }
}
