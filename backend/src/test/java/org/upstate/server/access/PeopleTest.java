package org.upstate.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;

class PeopleTest {
    private final Lab lab = new Lab();
    private final Http admin = Lab.admin();

    private static People.Person person(String username) {
        return Stream.of(Lab.admin().get("/api/v1/people", People.Person[].class))
                .filter(each -> each.username().equals(username))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void anInvitationWorksOnceAndAResetEndsLoginsAndTokens() {
        String name = "new-" + lab.site;
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            browser.signIn("admin", Lab.PASSWORD);
            page.navigate("/people");
            page.getByLabel("User name").fill(name);
            page.locator(".fields [name=role]").selectOption("TECHNICIAN");
            page.locator(".fields [name=siteId]").selectOption(lab.site.toString());
            browser.press("Make the link");
            String link = page.locator("pre:visible").textContent();
            assertThat(page.evaluate("getSelection().toString().trim()")).isEqualTo(link);
            browser.press("Sign out");
            page.navigate(link);
            page.getByLabel("New password").fill(Lab.PASSWORD);
            page.getByLabel("The same again").fill(Lab.PASSWORD);
            browser.press("Set the password");
            page.getByText("Your password is set").waitFor();
            assertThat(Lab.anonymous().status(link)).isEqualTo(403);

            browser.signIn(name, Lab.PASSWORD);
            page.getByTitle("Your account").click();
            page.getByLabel("What it is for").fill("R");
            browser.press("Make a token");
            Http script = Lab.anonymous()
                    .with(
                            "Authorization",
                            "Bearer " + page.locator("pre:visible").textContent());
            assertThat(script.status("/api/v1/beds")).isEqualTo(200);

            admin.call("POST", "/api/v1/people/" + person(name).id() + "/reset", null, String.class);
            page.reload();
            assertThat(page.url()).endsWith("/login");
            assertThat(script.status("/api/v1/beds")).isEqualTo(401);
            assertThat(Lab.anonymous().asUser(name, Lab.PASSWORD).status("/api/v1/beds"))
                    .isEqualTo(401);
        }
    }

    @Test
    void disablingAnAccountClosesItsLiveSocket() {
        String name = lab.account(Role.TECHNICIAN);
        FakeAgent agent = lab.newAgent();
        agent.connect(0).close();
        try (Socket watcher = Lab.byToken(name).socket("/api/v1/live?session=" + agent.session.id())) {
            assertThat(watcher.next()).contains("linked");
            admin.call("PUT", "/api/v1/people/" + person(name).id() + "/disabled", null, String.class);
            Lab.eventually().until(() -> watcher.next().equals(Socket.CLOSED));
        }
    }

    @Test
    void aPasswordIsChangedOnlyByWhoKnowsTheOldOne() {
        String name = lab.account(Role.TECHNICIAN);
        Http script = Lab.byToken(name);
        String next = "another long password";
        for (String current : List.of("not the password", Lab.PASSWORD)) {
            int status = script.status(
                    "PUT",
                    "/api/v1/account/password",
                    Map.of("currentPassword", current, "password", next, "repeatedPassword", next));
            assertThat(status / 100).isEqualTo(current.equals(Lab.PASSWORD) ? 2 : 4);
        }
        assertThat(Lab.anonymous().asUser(name, Lab.PASSWORD).status("/api/v1/beds"))
                .isEqualTo(401);
        assertThat(Lab.anonymous().asUser(name, next).status("/api/v1/beds")).isEqualTo(200);
    }

    @Test
    void aLinkExpires() {
        UUID id = person(lab.account(Role.TECHNICIAN)).id();
        String link = admin.call("POST", "/api/v1/people/" + id + "/reset", null, People.PasswordLink.class)
                .path();
        assertThat(Lab.anonymous().status(link)).isEqualTo(200);
        Lab.bean(JdbcClient.class)
                .sql("update account set link_expires_at = now() where id = ?")
                .param(id)
                .update();
        assertThat(Lab.anonymous().status(link)).isEqualTo(403);
    }

    @Test
    void disablingAndWithdrawingHoldAtOnceButTheLastAdministratorStays() {
        String name = lab.account(Role.TECHNICIAN);
        Http script = Lab.byToken(name);
        String disabled = "/api/v1/people/" + person(name).id() + "/disabled";

        admin.call("PUT", disabled, null, String.class);
        assertThat(script.status("/api/v1/studies")).isEqualTo(401);
        admin.call("DELETE", disabled, null, String.class);
        assertThat(script.get("/api/v1/studies")).hasSize(1);
        admin.call("DELETE", "/api/v1/grants/" + person(name).grants().get(0).id(), null, String.class);
        assertThat(script.get("/api/v1/studies")).isEmpty();

        People.Person last = person("admin");
        assertThat(admin.status(
                        "DELETE", "/api/v1/grants/" + last.grants().get(0).id(), null))
                .isEqualTo(409);
        assertThat(admin.status("PUT", "/api/v1/people/" + last.id() + "/disabled", null))
                .isEqualTo(409);
    }
}
