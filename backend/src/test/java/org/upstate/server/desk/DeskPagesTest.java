package org.upstate.server.desk;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.upstate.server.access.Role;
import org.upstate.server.participant.Participants;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Trial;

class DeskPagesTest {
    private final Trial trial = new Trial();
    private final String study = "/studies/" + trial.lab.study;

    private static void fill(Page page, String summary, Map<String, String> fields) {
        var details = page.locator("details", new Page.LocatorOptions().setHasText(summary));
        details.locator("summary").click();
        fields.forEach((label, value) -> details.getByLabel(label).fill(value));
    }

    @Test
    void aCoordinatorTakesAParticipantFromAFileToErasure() {
        trial.screened(50);
        trial.randomised();
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(trial.lab.account(Role.COORDINATOR), Lab.PASSWORD);
            page.navigate(study + "/participant-import");
            page.getByLabel("File")
                    .setInputFiles(new FilePayload(
                            "people.csv", "text/csv", "code;born;sex\n007;01/02/1999;f\n008;;m\n".getBytes(UTF_8)));
            page.getByText("1 with mistakes").waitFor();
            page.getByLabel("The day").check();
            browser.press("Import 2 participants");
            page.getByText("Import a file").waitFor();
            page.getByText("007").click();

            page.getByLabel(Trial.QUESTION).fill("25");
            browser.press("Save screening");
            page.getByText("Correct the answers").waitFor();
            browser.press("Record consent");
            page.getByText("Signed version 1").waitFor();
            browser.press("Randomise");
            assertThat(page.getByText("Hidden until the study is locked")).isVisible();

            fill(page, "Rate sensations", Map.of("Itching", "2", "Heat", "8", "Tingling", "0"));
            browser.press("Record the rating");
            assertThat(page.getByText("no further electrical stimulation")).isVisible();
            fill(page, "Record an adverse event", Map.of("What happened", "Red skin under an electrode"));
            page.getByLabel("Serious").selectOption("No");
            page.getByLabel("Possibly related").selectOption("Yes");
            browser.press("Record the event");
            page.getByText("· possibly related").waitFor();
            fill(page, "Emergency unblinding", Map.of("Reason", "The doctor asks", "Your password", Lab.PASSWORD));
            browser.press("Show the arm");
            assertThat(page.getByText("The arm of 007 is")).isVisible();
            fill(page, "Exclude or withdraw", Map.of("Reason", "Did not like it"));
            browser.press("End their part");
            page.getByText("Withdrawn: Did not like it").waitFor();
            fill(page, "Erase identity", Map.of("Reason", "Asked for it"));
            browser.press("Erase for good");
            assertThat(page.getByText("The study's data stays under the code")).isVisible();

            page.navigate(study);
            assertThat(page.locator(".flow").first()).containsText("Withdrawn: Did not like it (1)");
            page.navigate(study + "/allocation");
            browser.press("Simulate");
            assertThat(page.getByText("mean gap")).isVisible();
            page.navigate(study + "/consent");
            assertThat(page.getByText("I agree.")).isVisible();
            page.navigate(study + "/audit");
            page.getByText("Check the chain").click();
            assertThat(page.getByText("follow from one another")).isVisible();
        }
    }

    @Test
    void aStaleFormIsRefusedAndKeepsWhatWasTyped() {
        UUID person = trial.candidate();
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn(trial.lab.account(Role.COORDINATOR), Lab.PASSWORD);
            page.navigate("/participants/" + person);
            fill(page, "Edit details", Map.of("Protocol settings", "volume.level=33dB", "Reason", "Staircase"));
            Lab.bean(Participants.class)
                    .edit(
                            trial.coordinator,
                            person,
                            new Participants.Edit(0L, Map.of(), List.of("volume.level=44dB"), "First"));
            browser.press("Save details");

            assertThat(page.getByText("Someone else changed this participant")).isVisible();
            assertThat(page.locator("dd code")).hasText("volume.level=44dB");
            assertThat(page.getByLabel("Protocol settings")).hasValue("volume.level=33dB");
        }
    }
}
