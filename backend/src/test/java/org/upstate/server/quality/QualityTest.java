package org.upstate.server.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.upstate.core.link.Link;
import org.upstate.core.recording.Event;
import org.upstate.core.report.Measure;
import org.upstate.core.report.Section;
import org.upstate.server.access.Role;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.SleptTrial;

class QualityTest {
    private final SleptTrial study = new SleptTrial();
    private final Http blinded = study.trial.lab.as(Role.INVESTIGATOR);
    private final Http sighted = study.trial.lab.as(Role.STATISTICIAN);
    private final String route = study.trial.api + "/quality";

    @TempDir
    Path folder;

    private UUID night(double phaseErrorDeg, Event... more) throws IOException {
        UUID session = study.sleep(study.trial.randomised(), folder, more);
        measure(session, phaseErrorDeg);
        return session;
    }

    private static void measure(UUID session, double phaseErrorDeg) {
        Lab.bean(JdbcTemplate.class)
                .update(
                        "update night_report set measures = ?::json where session_id = ?",
                        Link.encode(List.of(
                                new Measure("phase_error_sd", Section.LANDING, "", "°", null, phaseErrorDeg, true))),
                        session);
    }

    private Map<Indicator, Double> site(Http user) {
        return user.get(route, Quality.StudyQuality.class).sites().rows().get(0).values();
    }

    @Test
    void aBlindedViewerLearnsNothingOfOneNightsEeg() throws IOException {
        UUID first = study.sleep(
                study.trial.randomised(),
                folder,
                Event.at(Event.STAGE, 102, "N2", "flat"),
                Event.at(Event.STAGE, 114, "N2", null),
                Event.span(Event.CUE, 115, 0, 115).withheld("late"));
        assertThat(site(sighted)).containsKeys(Indicator.values());
        assertThat(site(blinded))
                .containsAllEntriesOf(Map.of(
                        Indicator.LATENCY, 60.0, Indicator.FAULTS, 10.0, Indicator.CUES, 10.0, Indicator.LATE, 9.091))
                .doesNotContainKeys(Indicator.PHASE_BIAS, Indicator.PHASE_ERROR, Indicator.ARTEFACT);

        measure(first, 20);
        UUID second = night(80);
        for (int i = 0; i < 3; i++) {
            night(40);
        }
        // The clipping of a real current counts as no fault, and its night joins no pool.
        night(99, Event.span(Event.BURST, 102, 5, 101.94), Event.at(Event.STAGE, 103, "N2", "clipped"));
        Quality.StudyQuality early = blinded.get(route, Quality.StudyQuality.class);
        assertThat(early.beds().rows().stream()
                        .mapToDouble(row -> row.values().get(Indicator.FAULTS))
                        .sum())
                .isEqualTo(10);
        assertThat(site(blinded)).doesNotContainKey(Indicator.PHASE_ERROR);

        night(50);
        UUID open = night(10);
        assertThat(site(blinded)).containsEntry(Indicator.PHASE_ERROR, 45.0);
        assertThat(blinded.get(route).get("beds").toString()).doesNotContainIgnoringCase("phase");
        String blindBefore = blinded.get(route, String.class);
        String sightedBefore = sighted.get(route, String.class);
        measure(first, 70);
        measure(second, 30);
        measure(open, 90);
        assertThat(blinded.get(route, String.class)).isEqualTo(blindBefore);
        assertThat(sighted.get(route, String.class)).isNotEqualTo(sightedBefore);
        assertThat(blinded.get("/studies/" + study.trial.lab.study + "/quality", String.class))
                .contains("Pooled over 6 participants", "45°")
                .doesNotContain("NaN");
    }
}
