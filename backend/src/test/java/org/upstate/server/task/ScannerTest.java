package org.upstate.server.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.upstate.core.design.Design;
import org.upstate.core.protocol.Presets;
import org.upstate.server.access.Role;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Zip;

class ScannerTest {
    private static final String KEYS =
            "ready=0s; rest=0s; sound_lead=0s; sequences=12, 34, 87; assignment=ABC; blocks=2; test_blocks=1; repetitions=1; random_blocks=0; ";

    @Test
    void blocksAreCountedFromTheKeysOwnTimeStamp() throws IOException {
        TaskStudy study = new TaskStudy(Presets.text("nicolas-2024"))
                .with(
                        true,
                        List.of(),
                        TaskStudy.task(
                                "Keys",
                                Design.TaskKind.SERIAL_8,
                                KEYS + "trigger=5; trigger_in=learning",
                                Design.Phase.LEARNING,
                                Design.Phase.BEFORE_SLEEP),
                        TaskStudy.task(
                                "Words",
                                Design.TaskKind.WORD_PAIRS,
                                "ready=0s; pause=0s; feedback=0s; items=2; conditions=none; sounds=low, high",
                                Design.Phase.BEFORE_SLEEP));
        String exports = study.api + "/exports/";
        UUID visit = study.book(study.enrol("P001"), 0);
        assertThat(study.staff.send("GET", exports + "spm.zip", null).body())
                .contains("No sitting has a scanner's trigger");
        double expectedS;
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            TaskStudy.automate(
                    page,
                    Map.of(
                            "Keys",
                                    "window.firstMs ??= document.timeline.currentTime, {keys: [s.key], rt: 300 + 10 * n}",
                            "Words", "{text: 'I am Ada Quill'}"));
            page.addInitScript("""
                    const write = CanvasRenderingContext2D.prototype.fillText;
                    CanvasRenderingContext2D.prototype.fillText = function (words, ...rest) {
                      window.waiting ||= words === "Waiting for the scanner";
                      write.call(this, words, ...rest);
                    };""");
            page.navigate(study.link(visit));
            page.waitForCondition(() -> page.evaluate("window.waiting === true").equals(true));
            // The page gets to the key only after a while, as a busy one would.
            page.evaluate("""
                    dispatchEvent(new KeyboardEvent("keydown", {key: "4"}));
                    const pulse = new KeyboardEvent("keydown", {key: "5"});
                    window.pulseMs = pulse.timeStamp;
                    setTimeout(() => dispatchEvent(pulse), 200)""");
            page.getByText("That is all for now")
                    .or(page.getByText("All complete"))
                    .waitFor();
            expectedS = ((Number) page.evaluate("(firstMs - pulseMs) / 1000")).doubleValue();
        }
        Http sighted = study.lab.as(Role.STATISTICIAN);
        Zip spm = Zip.of(sighted.bytes(exports + "spm.zip"));
        assertThat(Double.parseDouble(spm.column("blocks.tsv", "onset").get(0))).isCloseTo(expectedS, within(0.001));
        assertThat(spm.column("blocks.tsv", "median_rt")).containsExactly("305", "325", "345", "365", "385", "405");
        assertThat(spm.column("blocks.tsv", "name")).containsOnly("up", "down", "uncued");
        assertThat(spm.files().keySet())
                .filteredOn(path -> path.endsWith("_conditions.mat"))
                .containsExactly("sub-P001/sub-P001_ses-Nap_task-Keys_acq-learning_conditions.mat");
        assertThat(spm.column("sittings.tsv", "problem").get(1)).startsWith("No trigger was recorded");
        assertThat(Zip.of(study.staff.bytes(exports + "spm.zip")).column("blocks.tsv", "name"))
                .containsOnly("A", "B", "C");

        Zip bids = Zip.of(sighted.bytes(exports + "bids.zip"));
        assertThat(bids.column("sub-P001/ses-Nap/beh/sub-P001_ses-Nap_task-Words_acq-beforesleep_beh.tsv", "correct"))
                .containsExactly("0", "0");
        assertThat(bids.everything()).contains("uncued").doesNotContain("Quill");
        assertThat(Zip.of(study.staff.bytes(exports + "tables.zip")).everything())
                .contains("trials_Keys.csv")
                .doesNotContain("uncued", "Quill");
    }
}
