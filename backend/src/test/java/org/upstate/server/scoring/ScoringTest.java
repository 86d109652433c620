package org.upstate.server.scoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.core.link.Link;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.server.access.Role;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.SleptNight;

class ScoringTest {
    private final Lab lab = new Lab();
    private final Http technician = lab.as(Role.TECHNICIAN);
    private final Http investigator = lab.as(Role.INVESTIGATOR);
    private SleptNight night;

    @BeforeEach
    void sleep(@TempDir Path folder) throws IOException {
        night = new SleptNight(lab.newAgent(), folder, 10, 15, 100, List.of(Event.at(Event.STAGE, 0, "N2", null)), 0);
    }

    private HttpResponse<String> upload(String text, String options) {
        return technician.send("POST", night.route + "/hypnograms?name=night.txt" + options, text.getBytes(UTF_8));
    }

    private ScoringView uploaded(String text, String options) {
        HttpResponse<String> answer = upload(text, options);
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(201);
        return Link.decode(answer.body(), ScoringView.class);
    }

    private int score(Http scorer, int first, String... stages) {
        return scorer.status(
                "PUT", night.route + "/scoring/epochs", Map.of("first", first, "stages", Arrays.asList(stages)));
    }

    private Stage countingAt(double timeS) {
        return technician
                .get(night.route + "/hypnogram", Stages.class)
                .hypnogram()
                .stageAt(timeS);
    }

    private List<String> trail() {
        return Lab.bean(JdbcClient.class)
                .sql("select content from audit_entry where study_id = ?")
                .param(lab.study)
                .query(String.class)
                .list();
    }

    @Test
    void anUploadOutranksTheStagerUntilItIsWithdrawn() {
        assertThat(night.report(investigator).value("tst", null)).contains(10.0);
        String file = "W\r\n".repeat(8) + "N3\r\n".repeat(12);

        ScoringView scoring = uploaded(file, "");

        assertThat(scoring.counts()).isTrue();
        assertThat(night.report(investigator).value("tst", null)).contains(6.0);
        assertThat(night.analysis(investigator)
                        .at("/provenance/inputs/scoringId")
                        .asString())
                .isEqualTo(scoring.id().toString());
        String route = "/api/v1/hypnograms/" + scoring.id();
        assertThat(technician.get(route + "/table", String.class)).contains("240\t30\tN3");
        assertThat(trail())
                .anyMatch(entry ->
                        entry.contains(scoring.fileSha256()) && entry.contains("\"actor\": \"" + scoring.author()));

        assertThat(lab.as(Role.TECHNICIAN).status("DELETE", route, null))
                .as("someone else's")
                .isEqualTo(403);
        assertThat(technician.status("DELETE", route, null)).isEqualTo(204);
        assertThat(night.report(investigator).value("tst", null)).contains(10.0);
        assertThat(technician.get(route + "/file", String.class)).isEqualTo(file);

        String person = Lab.admin()
                .get("/api/v1/studies/" + lab.study + "/participants")
                .at("/items/0/id")
                .asString();
        Lab.admin()
                .call(
                        "POST",
                        "/api/v1/participants/" + person + "/identity/erasure",
                        Map.of("reason", "Asked"),
                        String.class);
        assertThat(technician.status(route + "/file")).isEqualTo(404);
    }

    @Test
    void numbersAreNeverGuessedAndAMisfitIsExplained() {
        String numbers = "0\n".repeat(10) + "3\n".repeat(20);
        assertThat(upload(numbers, "").body())
                .contains("400", "night.txt", "stage codes")
                .doesNotContain("--codes");
        assertThat(upload(numbers, "&codes=0=W,3=N2").body())
                .contains("409", "5.0 min past the end", "epochs lasted 20 s");
        assertThat(upload(numbers, "&codes=0=W,3=N2&startS=7200&despiteMisfit=true")
                        .body())
                .contains("400", "does not fit this recording");
        assertThat(upload("", "").statusCode()).isEqualTo(400);
        assertThat(upload("\0\1\2", "").statusCode()).isEqualTo(400);
        assertThat(technician.get(night.route + "/hypnograms")).isEmpty();

        assertThat(uploaded(numbers, "&codes=0=W,3=N2&epochS=20").notices()).isEmpty();
        assertThat(Arrays.asList(countingAt(199), countingAt(201))).containsExactly(Stage.W, Stage.N2);

        uploaded(numbers, "&codes=0=W,3=N2&despiteMisfit=true");
        assertThat(night.report(investigator).notices())
                .filteredOn(notice -> notice.text().contains("past the end"))
                .hasSize(1);
    }

    @Test
    void aFileWithAClockIsAlignedByItUnlessToldOtherwise() {
        StringBuilder domino =
                new StringBuilder("Signal ID: SchlafProfil\\profil\nStart Time: 02.03.2026 22:31:00\nRate: 30 s\n\n");
        for (int epoch = 0; epoch < 18; epoch++) {
            domino.append("%tT,000; %s\n"
                    .formatted(SleptNight.STARTED.plusSeconds(60 + 30L * epoch), epoch < 2 ? "Wake" : "N3"));
        }

        assertThat(uploaded(domino.toString(), "").reading()).contains("Domino", "aligned by its clock");
        assertThat(Arrays.asList(countingAt(59), countingAt(61), countingAt(121)))
                .containsExactly(null, Stage.W, Stage.N3);

        uploaded(domino.toString(), "&startS=0");
        assertThat(Arrays.asList(countingAt(59), countingAt(61))).containsExactly(Stage.W, Stage.N3);
    }

    @Test
    void theFirstToFinishCountsUntilAnotherIsChosen() {
        assertThat(technician.status("POST", night.route + "/scoring/finish", null))
                .isEqualTo(409);
        assertThat(score(technician, 19, "W", "W")).isEqualTo(400);
        assertThat(score(technician, -1, "W")).isEqualTo(400);
        assertThat(score(technician, 0, "N4")).isEqualTo(400);
        assertThat(score(technician, 0, "W", "W", "N2", "N2", null, "N3")).isEqualTo(204);
        assertThat(score(investigator, 0, "W", "N2", "N2", "N2", "N2")).isEqualTo(204);
        ScoringView[] drafts = technician.get(night.route + "/hypnograms", ScoringView[].class);
        String choice = "/api/v1/hypnograms/" + drafts[1].id() + "/choice";
        assertThat(countingAt(15)).as("a draft does not count").isEqualTo(Stage.N2);
        assertThat(investigator.status("POST", choice, null)).isEqualTo(409);

        assertThat(technician
                        .call("POST", night.route + "/scoring/finish", null, OwnScorings.OwnScoring.class)
                        .counts())
                .isTrue();
        assertThat(investigator
                        .call("POST", night.route + "/scoring/finish", null, OwnScorings.OwnScoring.class)
                        .counts())
                .isFalse();
        assertThat(countingAt(45)).isEqualTo(Stage.W);

        Comparisons.Comparison both =
                technician.get(night.route + "/agreement?second=" + drafts[1].id(), Comparisons.Comparison.class);
        // Three of four agree, and chance gives (2 × 1 + 2 × 3) / 16.
        assertThat(both.agreement().epochs()).isEqualTo(4);
        assertThat(both.agreement().kappa()).isCloseTo(0.5, within(1e-9));
        assertThat(both.disagreements()).containsExactly(new Comparisons.Disagreement(30, 1, Stage.W, Stage.N2));
        assertThat(technician
                        .get(night.route + "/agreement", Comparisons.Comparison.class)
                        .disagreements())
                .containsExactly(
                        new Comparisons.Disagreement(0, 2, Stage.W, Stage.N2),
                        new Comparisons.Disagreement(150, 1, Stage.N3, Stage.N2));

        investigator.call("POST", choice, null, String.class);
        assertThat(countingAt(45)).isEqualTo(Stage.N2);
        score(investigator, 5, "R");
        assertThat(night.report(investigator).value("tst", null)).contains(2.5);
        assertThat(trail()).anyMatch(entry -> entry.contains("epoch 6 from unscored to R"));

        investigator.call("DELETE", "/api/v1/hypnograms/" + drafts[1].id(), null, String.class);
        assertThat(countingAt(45)).as("the other person's, not the stager's").isEqualTo(Stage.W);
    }

    @Test
    void marksAreLeftOutOfTheNextAnalysis() {
        String marks = night.route + "/marks";
        String spindles = night.route + "/analysis/files/spindles.tsv";
        night.analysis(investigator);
        assertThat(investigator.get(spindles, String.class).lines().skip(1))
                .anyMatch(row -> Double.parseDouble(row.split("\t", 2)[0]) > 300);
        assertThat(technician.status("POST", marks, Map.of("channel", "Xz"))).isEqualTo(400);
        assertThat(technician.status("POST", marks, Map.of("onsetS", 600, "durationS", 1)))
                .isEqualTo(400);
        assertThat(technician.status("POST", marks, Map.of())).isEqualTo(400);

        Mark artefact = technician.call("POST", marks, Map.of("onsetS", 300, "durationS", 900), Mark.class);
        Mark bad = technician.call("POST", marks, Map.of("channel", "Pz"), Mark.class);

        assertThat(artefact.durationS()).isEqualTo(300);
        assertThat(technician.call("POST", marks, Map.of("channel", "Pz"), Mark.class))
                .isEqualTo(bad);
        assertThat(night.report(investigator).value("bad_channels", null)).contains(1.0);
        assertThat(investigator.get(spindles, String.class).lines().skip(1))
                .isNotEmpty()
                .allMatch(row -> Double.parseDouble(row.split("\t", 2)[0]) < 300);
        technician.call("DELETE", "/api/v1/marks/" + bad.id(), null, String.class);
        assertThat(technician.get(marks, Mark[].class)).containsExactly(artefact);

        lab.blind();
        Lab.admin().call("POST", "/api/v1/studies/" + lab.study + "/lock", Map.of("reason", "Done"), String.class);
        assertThat(technician
                        .send("DELETE", "/api/v1/marks/" + artefact.id(), null)
                        .body())
                .contains("409", "locked");
        assertThat(score(technician, 0, "W")).isEqualTo(409);
    }
}
