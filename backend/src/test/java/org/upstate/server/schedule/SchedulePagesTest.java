package org.upstate.server.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.upstate.core.protocol.Presets;
import org.upstate.server.site.Sites;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Lab;

class SchedulePagesTest {
    @Test
    void aCoordinatorBooksDragsSubscribesAndEquipsASite() {
        Crossover study = new Crossover(Presets.text("so-up"));
        UUID person = study.trial.randomised();
        LocalDate monday = study.tomorrow.plusWeeks(1).with(DayOfWeek.MONDAY);
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(study.trial.coordinator.username(), Lab.PASSWORD);
            page.navigate("/participants/" + person + "/visits");
            page.getByLabel("From").fill(monday.toString());
            browser.press("Find the next free series");
            page.getByText("Nothing is held").waitFor();
            page.locator(".series [type=date]").last().fill(monday.plusDays(1).toString());
            browser.press("Book this series");
            page.locator("main [role=alert]").waitFor();
            assertThat(page.locator(".series [type=date]").last().inputValue())
                    .isEqualTo(monday.plusDays(1).toString());
            page.locator(".series [type=date]").last().fill(monday.plusDays(8).toString());
            browser.press("Book this series");
            page.getByText("Mark as attended").waitFor();

            page.navigate("/calendar?week=" + monday);
            page.locator("[data-name='P001, Night 1']")
                    .dragTo(page.locator("[data-bed][data-day='" + monday.plusDays(4) + "']"));
            page.getByLabel("Reason").fill("A cold");
            browser.press("Move the visit");
            page.getByText("Outside window").waitFor();
            page.waitForLoadState();
            browser.assertFitsATablet();

            browser.press("Make a feed");
            String feed = page.locator("#feed").textContent();
            assertThat(Lab.anonymous().get(feed, String.class))
                    .contains("SUMMARY:P001: Night 2\r\n", "LOCATION:Site-")
                    .doesNotContain(study.technician);
            browser.press("Revoke");
            Lab.eventually().until(() -> Lab.anonymous().status(feed) == 404);

            page.navigate("/participants/" + person + "/visits");
            page.locator("summary").last().click();
            page.getByLabel("Reason").last().fill("Too close");
            browser.press("Cancel the visit");
            page.getByText("Book it alone").click();
            page.getByLabel("Day").last().fill(monday.plusDays(4).toString());
            browser.press("Book the visit");
            assertThat(page.locator("main [role=alert]").textContent()).contains("already booked");
            assertThat(page.getByLabel("Day").last().inputValue())
                    .isEqualTo(monday.plusDays(4).toString());

            page.navigate("/studies/" + study.trial.lab.study + "/visits");
            assertThat(page.locator("tbody tr").count()).isEqualTo(2);

            page.navigate("/sites/" + study.trial.lab.site);
            page.getByLabel("Model").fill("Cyton");
            page.getByLabel("Serial number").fill("007");
            browser.press("Add amplifier");
            page.getByText("Cyton · 007 · spare").waitFor();
        }
        Sites.SiteDetail added = Lab.admin()
                .call(
                        "POST",
                        "/api/v1/sites",
                        new Sites.Settings(null, "Site " + person, "Asia/Tokyo", 60),
                        Sites.SiteDetail.class);
        assertThat(Lab.admin().get("/sites", String.class)).contains(added.name(), "Add site");
        assertThat(Lab.admin().get("/sites/" + added.id(), String.class)).contains("mains at 60 Hz", "Settings");
    }
}
