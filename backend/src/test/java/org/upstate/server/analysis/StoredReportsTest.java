package org.upstate.server.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.upstate.core.link.Message;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Report;
import org.upstate.server.jobs.JobStatus;
import org.upstate.server.scoring.StoredScorings;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;

class StoredReportsTest {
    private final StoredReports reports = Lab.bean(StoredReports.class);
    private final FakeAgent agent = new Lab().newAgent();
    private final UUID session = agent.session.id();

    private Report analysed() {
        Lab.eventually().until(() -> !reports.status(session).orElseThrow().pending());
        assertThat(reports.status(session)).contains(new JobStatus(JobStatus.State.DONE, 1, null));
        return reports.report(session).orElseThrow();
    }

    @Test
    void aNightIsAnalysedWhenItArrivesOrAfterAnUpgrade(@TempDir Path folder) throws IOException {
        try (Socket link = agent.connect(0)) {
            link.ask(FakeAgent.cues(1, 10));
            link.ask(new Message.Events(11, List.of(Event.at(Event.STAGE, 0, "N2", null))));
            agent.finishNight(link, 11, folder);
        }

        Report report = analysed();

        assertThat(report.value("stimuli", null)).contains(10.0);
        assertThat(report.grids()).isNotEmpty();
        assertThat(reports.measures(List.of(session, UUID.randomUUID()))).isEqualTo(Map.of(session, report.measures()));
        assertThat(Lab.bean(StoredScorings.class).best(session).stageAt(100)).isEqualTo(Stage.N2);
        Provenance provenance = reports.provenance(session).orElseThrow();
        assertThat(provenance.softwareVersion()).matches("\\d+\\.\\d+\\.\\d+.*");
        assertThat(provenance.inputs().files()).hasSize(3);
        assertThat(provenance.inputs().choices().reference()).containsExactly("M1");

        Lab.bean(JdbcTemplate.class).update("delete from night_report where session_id = ?", session);
        Lab.bean(JdbcTemplate.class).update("delete from job where subject = ?", session.toString());
        Lab.bean(AnalysisJob.class).catchUp();
        assertThat(analysed()).isEqualTo(report);
    }
}
