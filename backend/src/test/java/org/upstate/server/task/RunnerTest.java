package org.upstate.server.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.microsoft.playwright.Page;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.design.Design;
import org.upstate.core.recording.Event;
import org.upstate.server.session.Sessions;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;

/** The runner under a real keyboard, a failing network and a real agent. */
class RunnerTest {
    private static final int PRESSES = 12;

    private final TaskStudy study = new TaskStudy("name: awake")
            .with(TaskStudy.task(
                    "Keys",
                    Design.TaskKind.SERIAL_8,
                    "ready=0s; sounds=; random_blocks=1; random_presses=" + PRESSES,
                    Design.Phase.BASELINE));
    private final UUID visit = study.book(study.enrol("P001"), 0);

    @Test
    void aLostNetworkAndAReloadLoseNoTrialAndRepeatNone() {
        List<Integer> shown = new ArrayList<>();
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            page.onDialog(dialog -> dialog.accept());
            page.navigate(study.link(visit));
            begin(browser);
            press(page, 0, 3, shown);
            page.waitForCondition(() -> sitting().trials() == 3);

            // The server stores this one, but its answer is lost.
            page.route("**/trials", route -> {
                route.fetch();
                route.abort();
            });
            press(page, 3, 4, shown);
            page.waitForCondition(() -> sitting().trials() == 4);
            page.context().setOffline(true);
            page.unrouteAll();
            press(page, 4, 7, shown);
            awaitOnset(page, 7);
            assertThat(sitting().trials()).isEqualTo(4);

            page.navigate("about:blank");
            page.context().setOffline(false);
            page.goBack();
            begin(browser);
            press(page, 7, 10, shown);
            page.context().setOffline(true);
            press(page, 10, PRESSES, shown);
            page.getByText("Saving…").waitFor();
            assertThat(sitting().state()).isEqualTo(TaskResults.SittingState.STARTED);
            page.context().setOffline(false);
            page.getByText("All complete").waitFor();
            assertThat(page.evaluate("localStorage.length")).isEqualTo(0);
        }
        List<Results.StoredTrial> trials = trials();
        assertThat(shown)
                .containsExactlyElementsOf(IntStream.range(0, PRESSES).boxed().toList());
        assertThat(trials.stream().map(each -> each.trial().number())).containsExactlyElementsOf(shown);
        assertThat(trials.stream().map(each -> each.trial().response()).collect(Collectors.joining()))
                .isEqualTo("123412341234");
        assertThat(sitting().resumed()).isEqualTo(1);
    }

    @Test
    void onsetsReachTheRecordingOnTheAgentsClock(@TempDir Path home) throws Exception {
        Program.agentJar();
        TaskStudy.agent(home, "pair", Lab.anonymous().address(), study.lab.pairingCode(study.bed));
        Path night = home.resolve("night");
        try (Chromium browser = new Chromium(Lab.anonymous().address());
                Program agent = TaskStudy.startAgent(
                        home,
                        "run",
                        "--source",
                        "simulated:?rate=100&channels=4",
                        "--output",
                        "none",
                        "--unattended",
                        "--out",
                        night)) {
            Lab.eventually()
                    .until(() -> !agent.process.isAlive()
                            || events().stream().anyMatch(event -> event.type().equals(Event.STAGE)));
            browser.page.navigate(study.link(visit));
            begin(browser);
            press(browser.page, 0, PRESSES, new ArrayList<>());
            browser.page.getByText("All complete").waitFor();
            Lab.eventually().until(() -> markers().size() == PRESSES);
        }
        List<Event> markers = markers();
        List<Results.StoredTrial> trials = trials();
        for (int i = 1; i < PRESSES; i++) {
            double byBrowserMs = trials.get(i).answer().timing().onsetMs()
                    - trials.get(0).answer().timing().onsetMs();
            double statedMs = markers.get(i).values().get("uncertainty_ms")
                    + markers.get(0).values().get("uncertainty_ms");
            assertThat(1000 * (markers.get(i).onsetS() - markers.get(0).onsetS()))
                    .isCloseTo(byBrowserMs, within(statedMs + 50));
            assertThat(markers.get(i).item())
                    .contains("hand=" + trials.get(i).trial().levels().get("hand"));
        }
        assertThat(Files.readAllLines(night.resolve("recording.vmrk")))
                .filteredOn(line -> line.contains("task Keys random"))
                .hasSize(PRESSES);
    }

    private static void begin(Chromium browser) {
        browser.press("Start");
        browser.press("Continue");
    }

    /** Notes each step that the page shows, and presses A, S, D and F in turn. */
    private static void press(Page page, int from, int to, List<Integer> shown) {
        for (int step = from; step < to; step++) {
            shown.add(awaitOnset(page, step));
            page.keyboard().press("Key" + "ASDF".charAt(step % 4));
        }
    }

    private static int awaitOnset(Page page, int least) {
        String newest = "performance.getEntriesByName('onset').at(-1)";
        page.waitForCondition(() -> (Boolean) page.evaluate(newest + "?.detail >= " + least));
        return (Integer) page.evaluate(newest + ".detail");
    }

    private TaskResults.SittingRow sitting() {
        return study.results().sittings().get(0);
    }

    private List<Results.StoredTrial> trials() {
        return List.of(study.staff.get("/api/v1/sittings/" + sitting().id() + "/trials", Results.StoredTrial[].class));
    }

    private List<Event> markers() {
        return events().stream()
                .filter(event -> event.type().equals(Event.TASK))
                .toList();
    }

    private List<Event> events() {
        Sessions sessions = Lab.bean(Sessions.class);
        return sessions.list(study.coordinator, study.bed, 1).items().stream()
                .flatMap(session -> sessions.events(study.coordinator, session.id(), 0).stream())
                .toList();
    }
}
