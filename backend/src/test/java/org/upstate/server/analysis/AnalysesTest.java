package org.upstate.server.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.link.Message;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Report;
import org.upstate.core.report.Section;
import org.upstate.core.report.Svg;
import org.upstate.server.access.Role;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.SleptNight;
import org.upstate.server.testing.Socket;

class AnalysesTest {
    private final Lab lab = new Lab();

    @TempDir
    Path folder;

    @Test
    void choicesAreCheckedKeptAndUsed() throws IOException {
        SleptNight night = new SleptNight(lab, folder);
        Http investigator = lab.as(Role.INVESTIGATOR);
        String route = night.route + "/analysis";
        assertThat(night.report(investigator).parameters()).containsEntry("Reference", "M1");
        assertThat(investigator
                        .send("POST", route, Map.of("signal", List.of("Xz")))
                        .body())
                .contains("400", "cannot include Xz");
        assertThat(investigator.status("POST", route, Map.of("signal", List.of("M1"))))
                .isEqualTo(400);
        assertThat(investigator.status("POST", route, Map.of("targetStages", List.of())))
                .isEqualTo(400);

        investigator.call(
                "POST",
                route,
                Map.of("signal", List.of("cz"), "reference", List.of("Average"), "spindles", "YASA"),
                String.class);
        investigator.call("POST", route, null, String.class);

        Report report = night.report(investigator);
        assertThat(report.parameters().get("Reference")).contains("average");
        assertThat(report.parameters().get("Spindles")).contains("YASA");
        assertThat(night.analysis(investigator)
                        .at("/provenance/inputs/choices/signal/0")
                        .asString())
                .isEqualTo("Cz");
    }

    @Test
    void everythingDownloadsButABlindedUserGetsNothingThatRevealsTheArm() throws IOException {
        SleptNight night = new SleptNight(lab, folder);
        lab.blind();
        Http statistician = lab.as(Role.STATISTICIAN);
        Http blinded = Lab.admin();
        String files = night.route + "/analysis/files/";
        Report whole = night.report(statistician);
        assertThat(whole.figures()).anyMatch(Figure::revealsArm).anyMatch(figure -> !figure.revealsArm());

        assertThat(night.report(blinded)).isEqualTo(whole.blinded());
        assertThat(blinded.get(files + "report.json", Report.class))
                .isEqualTo(statistician.get(files + "report.json", Report.class).blinded());
        StringBuilder seen = new StringBuilder(blinded.get(files + "report.html", String.class));
        StringBuilder shown = new StringBuilder();
        for (Section section : Section.values()) {
            seen.append(blinded.get(night.page + "/analysis?section=" + section, String.class));
            seen.append(blinded.get(files + whole.measuresTable(section).id() + ".tsv", String.class));
            shown.append(statistician.get(night.page + "/analysis?section=" + section, String.class));
        }
        for (Figure figure : whole.figures()) {
            assertThat(statistician.get(files + figure.id() + ".svg", String.class))
                    .isEqualTo(Svg.file(figure));
            assertThat(statistician.get(files + figure.id() + ".tsv", String.class))
                    .endsWith(figure.table().tsv());
            assertThat(shown.indexOf(Svg.inline(figure))).as(figure.id()).isPositive();
            assertThat(seen.indexOf(Svg.inline(figure)) < 0).as(figure.id()).isEqualTo(figure.revealsArm());
            for (String extension : List.of(".svg", ".tsv")) {
                assertThat(blinded.status(files + figure.id() + extension)).isEqualTo(figure.revealsArm() ? 404 : 200);
            }
        }
        for (DataTable table : whole.tables()) {
            assertThat(statistician.get(files + table.id() + ".tsv", String.class))
                    .endsWith(table.tsv());
            assertThat(blinded.status(files + table.id() + ".tsv")).isEqualTo(table.revealsArm() ? 404 : 200);
        }
        assertThat(seen).doesNotContain("Spindle density");
        assertThat(shown).contains("Spindle density");
        for (String events : List.of("spindles.tsv", "slow_waves.tsv")) {
            assertThat(statistician.get(files + events, String.class)).startsWith("onset\tduration\tchannel");
            assertThat(blinded.status(files + events)).isEqualTo(403);
        }
    }

    @Test
    void aDamagedRecordingIsExplainedOnThePage() {
        FakeAgent agent = lab.newAgent();
        try (Socket link = agent.connect(0)) {
            link.ask(new Message.End(0, 60, List.of("recording.vhdr")));
        }
        assertThat(Lab.admin().status(agent.route + "/analysis")).isEqualTo(409);

        agent.upload("recording.vhdr", "not a header".getBytes(UTF_8));

        Lab.eventually()
                .until(() -> Lab.admin().get(agent.route + "/analysis/status").has("failure"));
        assertThat(Lab.admin().get("/sessions/" + agent.session.id() + "/analysis", String.class))
                .contains("could not be analysed. recording.vhdr");
    }
}
