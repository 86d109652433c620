package org.upstate.server.task;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.upstate.core.design.Design.Phase.AFTER_SLEEP;
import static org.upstate.core.design.Design.Phase.BEFORE_SLEEP;
import static org.upstate.core.design.Design.Phase.LEARNING;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.design.Design;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.task.Round;
import org.upstate.server.study.Designs;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;

/** From the evening's task through the matched split and a real agent's nap to the morning's score, with no file moved. */
class MemoryStudyJourneyTest {
    private static final String TASK = "Places";

    @TempDir
    Path home;

    @Test
    void theEveningChoosesTheCuesAndTheMorningScoresThem() throws Exception {
        Program.agentJar();
        TaskStudy study = new TaskStudy(TaskStudy.PROTOCOL)
                .with(
                        false,
                        List.of(
                                new Design.InclusionRule(Design.Measure.CUE_ROUNDS, 1),
                                new Design.InclusionRule(Design.Measure.N2_N3_MINUTES, 2)),
                        TaskStudy.task(
                                TASK,
                                Design.TaskKind.ITEM_LOCATION,
                                "items=6; ready=0s; study=0s; feedback=0s; pause=0s",
                                LEARNING,
                                BEFORE_SLEEP,
                                AFTER_SLEEP));
        UUID person = study.enrol("P001");
        study.book(person, 0);
        TaskStudy.agent(home, "pair", Lab.anonymous().address(), study.lab.pairingCode(study.bed));

        try (Chromium staff = new Chromium(Lab.anonymous().address());
                Chromium participant = new Chromium(Lab.anonymous().address());
                Program nap = TaskStudy.startAgent(
                        home,
                        "run",
                        "--source",
                        "simulated:?start=N3&rate=100&channels=4",
                        "--output",
                        "none",
                        "--speed",
                        300,
                        "--for",
                        "6min")) {
            staff.signIn(study.username, Lab.PASSWORD);
            staff.page.navigate("/participants/" + person + "/tasks");
            assertThat(staff.page.getByText("The bed has no cue list")).isVisible();
            staff.page.locator("#results[aria-busy=false]").waitFor();
            staff.press("Make the link");
            staff.page.getByText("/task#").waitFor();
            staff.assertFitsATablet();

            // The technician has started the agent too soon, and it waits.
            Lab.eventually().until(() -> nap.err().contains("There is no cue list yet"));
            Page page = participant.page;
            TaskStudy.automate(page, Map.of(TASK, """
                    window.before ??= {}, window.before[s.picture] = sitting === 1 ? 10 * (n + 1) : window.before[s.picture],
                    {error: sitting === 0 ? 5 : window.before[s.picture] + (sitting === 1 ? 0 : window.cued.includes(s.picture) ? 5 : 30)}"""));
            // The robot must be told what the sleeper heard before its page learns that the night is over.
            AtomicBoolean told = new AtomicBoolean();
            page.route("**/task-link", route -> {
                if (!told.get() && study.results().sittings().get(1).finishedAt() != null) {
                    route.abort();
                } else {
                    route.resume();
                }
            });
            page.navigate(staff.page.locator("pre").innerText());
            page.waitForCondition(() -> !nap.process.isAlive());
            nap.assertExit(0);
            assertThat(nap.err()).contains("The cue list has come");
            page.evaluate("pictures => window.cued = pictures", cuedPictures(study));
            told.set(true);
            page.getByText("All complete").waitFor();

            staff.page.reload();
            assertThat(staff.page.getByText("Included")).isVisible();
            assertThat(staff.page
                            .locator("tr", new Page.LocatorOptions().setHasText("cued − uncued"))
                            .first())
                    .containsText("−25");
            staff.awaitPaint(".columns > :last-child canvas", "series-1");
        }

        TaskResults results = study.results();
        assertThat(TaskStudy.score(results, TASK, AFTER_SLEEP, "forgetting", "condition", "cued"))
                .isEqualTo(5);
        assertThat(TaskStudy.score(results, TASK, AFTER_SLEEP, "forgetting", "contrast", "cued - uncued"))
                .isEqualTo(-25);
        List<TaskResults.ScoreRow> items = results.scores().stream()
                .filter(row ->
                        row.measure().equals("forgetting") && row.levels().containsKey("item"))
                .toList();
        assertThat(items)
                .hasSize(6)
                .allMatch(row -> row.levels().get("condition").equals("cued") ? row.cues() > 3 : row.cues() == 0);
        assertThat(items.stream().mapToInt(TaskResults.ScoreRow::cues).sum())
                .isEqualTo(
                        study.staff.get("/api/v1/sessions").findValue("stimuli").asInt());
        assertThat(items).allMatch(row -> row.included() && row.arm().equals("audible"));
    }

    /** Those whose sounds the agent's own record says that it played. */
    private List<String> cuedPictures(TaskStudy study) throws IOException {
        Set<String> played;
        try (Stream<Path> nights = Files.list(home.resolve("nights"))) {
            played = EventTable.read(nights.findFirst().orElseThrow().resolve("events.tsv")).stream()
                    .filter(event -> event.type().equals(Event.CUE))
                    .map(Event::item)
                    .collect(Collectors.toSet());
        }
        assertThat(played).hasSize(3);
        Design design = Lab.bean(Designs.class).unchecked(study.lab.study).design();
        return Lab.bean(Materials.class)
                .find(
                        study.results().nights().get(0).participantId(),
                        Round.all(design, design.tasks().get(0)).get(0))
                .orElseThrow()
                .items()
                .stream()
                .filter(item -> played.containsAll(item.sounds()))
                .map(item -> item.pictures().get(0))
                .toList();
    }
}
