package org.upstate.server.outcome;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.upstate.core.link.Message;
import org.upstate.server.session.FileView;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;

class OutcomeTest {
    private final FakeAgent agent = new Lab().newAgent();
    private final String route = agent.route + "/outcome";

    private OutcomeView outcome() {
        Lab.eventually().until(() -> Lab.admin().status(route) == 200);
        return Lab.admin().get(route, OutcomeView.class);
    }

    @Test
    void isComputedFromTheUploadAndStoredWithItsInputs(@TempDir Path folder) throws IOException {
        try (Socket link = agent.connect(0)) {
            link.ask(FakeAgent.cues(1, 10));
            assertThat(Lab.admin().status("POST", route, null)).isEqualTo(409);
            agent.finishNight(link, 10, folder);
        }

        OutcomeView outcome = outcome();

        assertThat(outcome.result().accuracy().measured()).isEqualTo(10);
        assertThat(outcome.result().accuracy().biasDeg()).isCloseTo(0, within(0.5));
        assertThat(outcome.softwareVersion()).matches("\\d+\\.\\d+\\.\\d+.*");
        assertThat(outcome.inputs().files())
                .extracting(FileView::sha256)
                .contains(FakeAgent.whole(Files.readAllBytes(folder.resolve("recording.eeg")))
                        .sha256());

        Lab.admin().call("POST", route, null, String.class);
        assertThat(outcome().computedAt()).isAfter(outcome.computedAt());

        Lab.bean(JdbcTemplate.class).update("delete from outcome where session_id = ?", agent.session.id());
        Lab.bean(OutcomeJob.class).catchUp();
        assertThat(outcome().result()).as("after a start-up that found none").isEqualTo(outcome.result());
    }

    @Test
    void aDamagedRecordingIsExplainedOnThePage() {
        try (Socket link = agent.connect(0)) {
            link.ask(new Message.End(0, 60, List.of("recording.vhdr")));
        }
        String page = "/sessions/" + agent.session.id() + "/outcome";
        assertThat(Lab.admin().get(page, String.class)).contains("Waiting for the recording");

        agent.upload("recording.vhdr", "not a header".getBytes(UTF_8));

        assertThat(outcome().failure()).startsWith("recording.vhdr");
        assertThat(Lab.admin().get(page, String.class)).contains("could not be analysed");
    }
}
