package org.upstate.server.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.core.design.Design.Phase.AFTER_SLEEP;
import static org.upstate.core.design.Design.Phase.BEFORE_SLEEP;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.upstate.core.design.Design;
import org.upstate.core.testing.Needs;
import org.upstate.server.participant.Participants;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Lab;
import tools.jackson.databind.JsonNode;

class ImportTest {
    private final TaskStudy study = new TaskStudy(TaskStudy.PROTOCOL)
            .with(
                    TaskStudy.task("Features", null, "", BEFORE_SLEEP, AFTER_SLEEP),
                    TaskStudy.task("Routes", Design.TaskKind.NAVIGATION, "", AFTER_SLEEP));

    @Test
    void aRealStudyIsMappedOnceInTheBrowserAndGivesItsPublishedMeans() throws IOException {
        Path file = Needs.publicData("trials/tmr-study.csv");
        for (String number : Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split(",", -1)[1])
                .distinct()
                .toList()) {
            Lab.bean(Participants.class)
                    .add(
                            study.coordinator,
                            study.lab.study,
                            new Participants.Candidate(
                                    study.lab.site, "P%03d".formatted(Integer.parseInt(number)), Map.of(), null));
        }
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(study.username, Lab.PASSWORD);
            page.navigate("/studies/" + study.lab.study + "/result-imports");
            page.locator("#choose:visible [type=file]").setInputFiles(file);
            page.getByLabel("Code from a number").fill("P###");
            page.getByLabel("Phase: column").selectOption("SessionNum");
            page.getByLabel("1 means").selectOption("BEFORE_SLEEP");
            page.getByLabel("2 means").selectOption("AFTER_SLEEP");
            browser.press("Add a filter");
            page.getByLabel("Only rows whose column").selectOption("TestType");
            page.getByLabel("Is one of").fill("unique");
            browser.press("Add a factor");
            page.getByLabel("Factor: column").selectOption("Cued");
            page.getByLabel("Factor's name").fill("condition");
            page.getByPlaceholder("-1").fill("uncued");
            page.locator("[placeholder='1']").fill("cued");
            page.getByLabel("Measure: column").selectOption("Accuracy");
            page.getByLabel("Unit in the file").fill("proportion");
            page.getByLabel("Unit in the file").blur();
            browser.press("Import 68 sittings");
            page.getByText("−0.044 (n = 34)").waitFor();
        }
        TaskResults results = study.results();
        assertThat(meanChange(results, "cued")).isCloseTo(-0.0441, within(5e-5));
        assertThat(meanChange(results, "uncued")).isCloseTo(-0.1029, within(5e-5));

        Imports.Uploaded again = study.staff.call(
                "POST", study.api + "/result-files?task=Features", Files.readAllBytes(file), Imports.Uploaded.class);
        assertThat(study.staff
                        .call(
                                "POST",
                                study.api + "/result-imports?file=" + again.id(),
                                Map.of("task", "Features", "commit", true),
                                Imports.ImportReport.class)
                        .sittings())
                .hasSize(68)
                .allMatch(sitting -> sitting.effect() == Imports.Effect.UNCHANGED);
        assertThat(study.results()).isEqualTo(results);
        JsonNode made = study.staff.get(study.api + "/result-imports");
        assertThat(made).hasSize(1);
        assertThat(study.staff.get(
                        "/api/v1/result-imports/" + made.get(0).get("id").asString() + "/file", String.class))
                .isEqualTo(Files.readString(file));
    }

    @Test
    void postedRowsAreImportedWholeOrNotAtAllAndReplacedOnlyWithAReason() {
        study.enrol("P001");
        study.enrol("P002");

        assertThat(post("min", null, "P001", 1, "P009", 2).body()).contains("row 2: \\\"P009\\\" is no participant");
        assertThat(post("s", null, "P001", 60_000, "P002", 90_000).body())
                .contains("row 1: time 60000 s", "is its unit wrong?");
        assertThat(study.results().scores()).isEmpty();
        assertThat(post("min", null, "P001", 1, "p002", 2).statusCode()).isEqualTo(200);
        assertThat(post("s", null, "P001", 60, "P002", 90).statusCode()).isEqualTo(409);
        assertThat(post("s", "The log was cut off", "P001", 60, "P002", 90).body())
                .contains("UNCHANGED", "REPLACES");
        assertThat(study.results().scores())
                .filteredOn(row -> row.measure().equals("normalised route time")
                        && row.levels().isEmpty())
                .extracting(TaskResults.ScoreRow::value)
                .containsExactly(0.8, 1.2);
    }

    private HttpResponse<String> post(String unit, String reason, String one, int first, String other, int second) {
        return study.staff.send(
                "POST",
                study.api + "/results",
                new ImportApi.PostedResults(
                        "Routes",
                        Map.of("time", unit),
                        null,
                        List.of(
                                Map.of("participant", one, "item", "mill", "time", first),
                                Map.of("participant", other, "item", "mill", "time", second)),
                        reason));
    }

    private static double meanChange(TaskResults results, String condition) {
        return results.scores().stream()
                .filter(row ->
                        row.measure().equals("accuracy change") && row.levels().equals(Map.of("condition", condition)))
                .mapToDouble(TaskResults.ScoreRow::value)
                .average()
                .orElseThrow();
    }
}
