package org.upstate.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerMapping;
import org.upstate.core.link.Link;
import org.upstate.server.schedule.Bookings;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;

class AccessTest {
    private record Route(String method, String pattern) {
        String path(FakeAgent agent) {
            UUID id = pattern.contains("/beds/") ? agent.bed : agent.session.id();
            return pattern.replace("{name}", "recording.vhdr").replaceAll("\\{\\w+}", id.toString());
        }
    }

    private final Lab lab = new Lab();
    private final FakeAgent agent = lab.newAgent();

    /** From the route table, so that a new route is tried without anyone remembering to. */
    private static List<Route> routes() {
        return Lab.bean(RequestMappingHandlerMapping.class).getHandlerMethods().keySet().stream()
                .flatMap(info -> info.getMethodsCondition().getMethods().stream()
                        .flatMap(method -> info.getPatternsCondition().getPatterns().stream()
                                .map(pattern -> new Route(method.name(), pattern.getPatternString()))))
                .filter(route -> !List.of("/login", "/setup", Link.PAIR).contains(route.pattern()))
                .toList();
    }

    @Test
    void everyRouteNeedsItsOwnKindOfLogin() {
        assertThat(routes()).hasSizeGreaterThan(25).allSatisfy(route -> {
            boolean forAgents = route.pattern().startsWith("/api/v1/agent/");
            for (Http stranger : List.of(Lab.anonymous(), forAgents ? Lab.admin() : agent.http)) {
                HttpResponse<String> response = stranger.send(route.method(), route.path(agent), null);
                if (route.pattern().startsWith("/api/")) {
                    assertThat(response.statusCode()).as("%s", route).isIn(401, 403);
                } else {
                    assertThat(response.headers().firstValue("Location").orElse(""))
                            .as("%s", route)
                            .startsWith("/login");
                }
            }
        });
        assertThat(Lab.anonymous().asUser("admin", "not the password").status("/api/v1/beds"))
                .isEqualTo(401);
    }

    @Test
    void anotherSiteFindsNothing(@TempDir Path folder) throws IOException {
        try (Socket link = agent.connect(0)) {
            agent.finishNight(link, 0, folder);
        }
        Http outsider = new Lab().as(Role.COORDINATOR);
        Object body = new Bookings.Tonight(lab.study, "P", "so-up", false);

        assertThat(routes())
                .filteredOn(route -> route.pattern().contains("{id}"))
                .filteredOn(route ->
                        route.pattern().startsWith("/api/") || route.method().equals("GET"))
                .hasSizeGreaterThan(15)
                .allSatisfy(route -> assertThat(outsider.status(
                                route.method(),
                                route.path(agent),
                                route.method().equals("PUT") ? body : null))
                        .as("%s", route)
                        .isEqualTo(404));
        assertThat(outsider.status("/api/v1/live?session=" + agent.session.id()))
                .isEqualTo(404);
        for (String list : List.of("/", "/beds", "/sessions", "/api/v1/beds", "/api/v1/sessions", "/api/v1/sites")) {
            assertThat(outsider.get(list, String.class))
                    .doesNotContain(
                            lab.site.toString(),
                            agent.bed.toString(),
                            agent.session.id().toString());
        }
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
