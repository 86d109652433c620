package org.upstate.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;

class AccessTest {
    private final Lab lab = new Lab();
    private final FakeAgent agent = lab.newAgent();

    @Test
    void aWrongPasswordIsRefused() {
        assertThat(Lab.anonymous().asUser("admin", "not the password").status("/api/v1/beds"))
                .isEqualTo(401);
        assertThat(Lab.anonymous().asUser("admin", Lab.PASSWORD).status("/api/v1/beds"))
                .isEqualTo(200);
    }

    @Test
    void anotherStudyAtTheSiteSeesTheBedButNotTheNight() {
        agent.connect(0).close();
        Http neighbour = Lab.anonymous()
                .asUser(lab.account(new Grant(Role.COORDINATOR, lab.site, Lab.newStudy())), Lab.PASSWORD);

        assertThat(neighbour.status("/api/v1/beds/" + agent.bed)).isEqualTo(200);
        assertThat(neighbour.status(agent.route)).isEqualTo(404);
        assertThat(neighbour.get("/api/v1/sessions").get("items")).isEmpty();
        assertThat(neighbour.status("DELETE", "/api/v1/beds/" + agent.bed + "/assignment", null))
                .isEqualTo(409);
    }

    @Test
    void aRoleDoesOnlyItsOwnWork() {
        String bed = "/api/v1/beds/" + agent.bed;
        Http technician = lab.as(Role.TECHNICIAN);
        Http investigator = lab.as(Role.INVESTIGATOR);

        assertThat(technician.status("POST", bed + "/pairing-code", null)).isEqualTo(200);
        assertThat(technician.status("DELETE", bed + "/assignment", null)).isEqualTo(403);
        assertThat(investigator.status(bed)).isEqualTo(200);
        assertThat(investigator.status("POST", "/api/v1/beds", Map.of("siteId", lab.site, "name", "New")))
                .isEqualTo(403);
    }

    @Test
    void aBrowsersChangeNeedsItsToken() {
        Http browser = Lab.admin().with("Origin", "http://elsewhere.invalid");

        assertThat(browser.status("POST", "/api/v1/beds/" + agent.bed + "/pairing-code", null))
                .isEqualTo(403);
    }

    @Test
    void setUpIsClosedOnceThereIsAnAccount() {
        HttpResponse<String> response =
                Lab.anonymous().with("Accept", "text/html").send("GET", "/setup?token=x", null);

        assertThat(response.statusCode()).isEqualTo(403);
        assertThat(response.body()).contains("<h1", "This set-up link is not valid");
        assertThat(response.headers().firstValue("Content-Security-Policy").orElseThrow())
                .contains("default-src 'none'")
                .doesNotContain("unsafe");
    }
}
