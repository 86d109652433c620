package org.upstate.server.viewer;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.server.access.Role;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.SleptNight;

/** Prints how long a page of a long night takes to turn, and judges no time. Only {@code upstate test ViewerBenchmark} runs it. */
class ViewerBenchmark {
    private static final int WARM_UP = 10;
    private static final int TURNS = 60;

    /** From the key, or the jump, until the frame that shows the new page has been drawn. */
    private static final String TIME_TURNS = """
            async ({ jump, count }) => {
              const canvas = document.querySelector("#signals");
              const timesMs = [];
              for (let i = 0; i < count; i++) {
                await new Promise((resolve) => setTimeout(resolve, 250));
                const turned = new Promise((resolve) => new MutationObserver((_, self) => resolve(self.disconnect()))
                    .observe(canvas, { attributeFilter: ["data-from"] }));
                const startMs = performance.now();
                if (jump) {
                  location.hash = `#at=${30 * ((Number(canvas.dataset.from) / 30 + 211) % 800)}`;
                } else {
                  dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
                }
                await turned;
                await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
                timesMs.push(performance.now() - startMs);
              }
              return timesMs;
            }""";

    @Test
    void eightHoursOf32ChannelsAt500Hz(@TempDir Path folder) throws IOException {
        Chromium.warmUp();
        Lab lab = new Lab();
        SleptNight night = new SleptNight(lab.newAgent(), folder, 480, 32, 500, SleptNight.usualEvents(), 0);
        night.analysis(Lab.admin());
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            page.setViewportSize(1920, 1080);
            browser.signIn(lab.account(Role.INVESTIGATOR), Lab.PASSWORD);
            page.navigate(night.page + "/viewer");
            assertThat(page.locator("#desk")).hasAttribute("aria-busy", "false");
            System.out.printf("%-10s %-6s %8s %8s %8s%n", "montage", "move", "p50 ms", "p95 ms", "max ms");
            for (String montage : List.of("standard", "all")) {
                page.locator("[name=montage]").selectOption(montage);
                for (boolean jump : List.of(false, true)) {
                    double[] timesMs = ((List<?>)
                                    page.evaluate(TIME_TURNS, Map.of("jump", jump, "count", WARM_UP + TURNS)))
                            .stream()
                                    .skip(WARM_UP)
                                    .mapToDouble(ms -> ((Number) ms).doubleValue())
                                    .sorted()
                                    .toArray();
                    System.out.printf(
                            "%-10s %-6s %8.0f %8.0f %8.0f%n",
                            montage,
                            jump ? "jump" : "turn",
                            timesMs[TURNS / 2],
                            timesMs[TURNS * 95 / 100],
                            timesMs[TURNS - 1]);
                }
            }
        }
    }
}
