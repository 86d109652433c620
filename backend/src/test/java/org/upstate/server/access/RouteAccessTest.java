package org.upstate.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerMapping;
import org.upstate.core.design.Design;
import org.upstate.core.link.Link;
import org.upstate.core.testing.Needs;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;
import org.upstate.server.testing.Trial;
import org.upstate.server.testing.Wav;

/** Tries every route in the route table with every role, at the records' site and at another, against who-may.txt. */
class RouteAccessTest {
    private record Route(String method, String pattern) {
        boolean isApi() {
            return pattern.startsWith("/api/");
        }

        String key() {
            return method + " " + pattern.replace("/api/v1", "");
        }

        /** Reads, then changes, then what takes a record away. */
        int turn() {
            return method.equals("GET")
                    ? 0
                    : method.equals("DELETE") || pattern.matches(".*/(lock|removal|withdrawal)") ? 2 : 1;
        }
    }

    private final Lab lab = new Lab();
    private final FakeAgent agent = lab.newAgent();
    private final Trial trial = new Trial(lab);
    private final Map<String, String> ids = new HashMap<>();
    private final Map<String, String> whoMay = new HashMap<>();
    private final SoftAssertions softly = new SoftAssertions();

    @Test
    void everyRouteAdmitsItsRolesAndNobodyElse(@TempDir Path folder) throws IOException {
        readTable();
        List<Route> routes = Lab.bean(RequestMappingHandlerMapping.class).getHandlerMethods().keySet().stream()
                .flatMap(info -> info.getMethodsCondition().getMethods().stream()
                        .flatMap(method -> info.getPatternsCondition().getPatterns().stream()
                                .map(pattern -> new Route(method.name(), pattern.getPatternString()))))
                .filter(route ->
                        !route.pattern().equals(Link.PAIR) && !route.pattern().startsWith("/api/v1/openapi"))
                .sorted(Comparator.comparing(Route::turn).thenComparing(Route::toString))
                .toList();
        softly.assertThat(routes.stream()
                        .map(Route::key)
                        .filter(key -> !key.contains(" /agent/"))
                        .distinct())
                .as("the routes, against who-may.txt")
                .containsExactlyInAnyOrderElementsOf(whoMay.keySet());
        makeRecords(folder);

        Lab elsewhere = new Lab();
        Lab sameStudy = new Lab();
        Lab.bean(Designs.class)
                .recruitAt(Lab.bean(Accounts.class).viewer("admin").orElseThrow(), lab.study, sameStudy.site, 1);
        Map<Role, Http> members = new EnumMap<>(Role.class);
        List<Http> outsiders = new ArrayList<>();
        List<Http> colleagues = new ArrayList<>();
        for (Role role : Role.values()) {
            members.put(role, withFormToken(role == Role.ADMINISTRATOR ? Lab.admin() : lab.as(role)));
            if (role != Role.ADMINISTRATOR) {
                outsiders.add(withFormToken(elsewhere.as(role)));
                colleagues.add(withFormToken(sameStudy.as(role)));
            }
        }
        Http stranger = withFormToken(Lab.anonymous());

        for (Route route : routes) {
            String may = whoMay.getOrDefault(route.key(), "");
            if (may.equals("anyone")) {
                continue;
            }
            HttpResponse<String> unsigned = send(stranger, route);
            softly.assertThat(unsigned.statusCode()
                            + unsigned.headers().firstValue("Location").orElse(""))
                    .as("%s with no login", route)
                    .isIn("401", "302/login");
            softly.assertThat(
                            send(route.key().contains(" /agent/") ? members.get(Role.ADMINISTRATOR) : agent.http, route)
                                    .statusCode())
                    .as("%s with the other kind of token", route)
                    .isIn(401, 403, 303);
            if (may.isEmpty()) {
                continue;
            }
            members.forEach((role, member) -> {
                if (!allows(may, role)) {
                    softly.assertThat(send(member, route).statusCode())
                            .as("%s as %s", route, role)
                            .isEqualTo(may.equals("owner") ? 404 : 403);
                }
            });
            outsiders.forEach(outsider -> findsNothing(outsider, route, may));
            if (route.key()
                    .matches(
                            "\\w+ /(participants|visits|sittings|sessions|hypnograms|marks|beds|sites|amplifiers)/.*")) {
                colleagues.forEach(colleague -> findsNothing(colleague, route, may));
            }
        }
        // Locking and uploading a list need the role at all of the study's sites.
        Lab.admin().call("DELETE", trial.api + "/sites/" + sameStudy.site, null, String.class);
        // Last, since these change the records.
        for (Route route : routes) {
            members.forEach((role, member) -> {
                if (allows(whoMay.getOrDefault(route.key(), ""), role)) {
                    int status = send(member, route).statusCode();
                    softly.assertThat(status)
                            .as("%s as %s", route, role)
                            .isNotIn(401, 403)
                            .isLessThan(500);
                    if (route.turn() == 0 && !route.key().matches(".*/(outcome|assignment)")) {
                        softly.assertThat(status).as("%s as %s", route, role).isNotEqualTo(404);
                    }
                }
            });
        }
        softly.assertAll();
    }

    private void findsNothing(Http outsider, Route route, String may) {
        HttpResponse<String> response = send(outsider, route);
        if (may.equals("A")) {
            softly.assertThat(response.statusCode())
                    .as("%s from another site", route)
                    .isIn(403, 404);
        } else if (route.key().matches(".*(\\{id}.*|/live)|POST /(beds|calendar-feeds)")) {
            softly.assertThat(response.statusCode())
                    .as("%s from another site", route)
                    .isEqualTo(404);
        } else if (route.method().equals("GET")) {
            softly.assertThat(ids.values()).as("%s from another site", route).noneMatch(response.body()::contains);
        }
    }

    private static boolean allows(String may, Role role) {
        return may.indexOf(role.name().charAt(0)) >= 0;
    }

    /** With the fields that a route needs to get as far as its check of access. */
    private HttpResponse<String> send(Http user, Route route) {
        String kind = route.pattern().replaceFirst(".*/([\\w-]+)/\\{id}.*", "$1");
        String path = route.pattern()
                .replace(
                        "{id}",
                        route.pattern().contains("/agent/") ? ids.get("sessions") : String.valueOf(ids.get(kind)))
                .replace("{site}", ids.get("sites"))
                .replace("/analysis/files/{file}", "/analysis/files/report.html")
                .replaceAll("\\{\\w+}", "recording.vhdr");
        if (route.method().equals("GET")) {
            return user.send(
                    "GET",
                    path
                            + (path.endsWith("/live")
                                    ? "?session=" + ids.get("sessions")
                                    : path.endsWith("/simulation") ? "?participants=4" : ""),
                    null);
        }
        if (route.isApi()) {
            return user.send(
                    route.method(),
                    path,
                    Map.of("siteId", lab.site, "studyId", lab.study, "visitId", ids.get("visits")));
        }
        return user.with("Content-Type", "application/x-www-form-urlencoded")
                .send(
                        route.method(),
                        path,
                        ("siteId=" + lab.site + "&studyId=" + lab.study + "&visitId=" + ids.get("visits"))
                                .getBytes(UTF_8));
    }

    /** So that a page's form is refused for who sends it, and not for lack of its token. */
    private static Http withFormToken(Http user) {
        HttpResponse<String> page = Lab.anonymous().send("GET", "/login", null);
        Matcher token = Pattern.compile("name=\"_csrf\" value=\"([^\"]+)").matcher(page.body());
        assertThat(token.find()).isTrue();
        return user.with(
                        "Cookie",
                        page.headers().firstValue("Set-Cookie").orElseThrow().replaceFirst(";.*", ""))
                .with("X-CSRF-TOKEN", token.group(1));
    }

    private void makeRecords(Path folder) throws IOException {
        try (Socket link = agent.connect(0)) {
            agent.finishNight(link, 0, folder);
        }
        String name = lab.account(Role.COORDINATOR);
        Http owner = Lab.byToken(name);
        ids.put("studies", lab.study.toString());
        ids.put("sites", lab.site.toString());
        ids.put("beds", agent.bed.toString());
        ids.put("sessions", agent.session.id().toString());
        ids.put("participants", trial.randomised().toString());
        owner.call("POST", trial.api + "/protocols", Map.of("name", "so-up", "preset", "so-up"), String.class);
        stored("protocols", "protocol where study_id = ?", lab.study);
        owner.call(
                "POST",
                "/api/v1/protocols/" + ids.get("protocols") + "/versions",
                Map.of("version", 0, "yaml", "name: mine", "reason", "A test"),
                String.class);
        owner.call("POST", trial.api + "/sounds?name=a.wav", Wav.steady(9), String.class);
        owner.call(
                "POST", "/api/v1/sites/" + lab.site + "/amplifiers", Map.of("model", "M", "serial", "1"), String.class);
        owner.call("POST", "/api/v1/calendar-feeds", Map.of("siteId", lab.site), String.class);
        owner.call("POST", agent.route + "/hypnograms?name=a.txt", "W\nW\nN1\nN2\n".getBytes(UTF_8), String.class);
        owner.call("POST", agent.route + "/marks", Map.of("onsetS", 1, "durationS", 1), String.class);
        Lab.eventually().until(() -> owner.get(agent.route + "/analysis").has("report"));
        stored("hypnograms", "scoring where session_id = ?", agent.session.id());
        stored("marks", "signal_mark where session_id = ?", agent.session.id());
        stored("sounds", "cue_sound where study_id = ?", lab.study);
        stored("amplifiers", "amplifier where site_id = ?", lab.site);
        stored("calendar-feeds", "calendar_feed where site_id = ?", lab.site);
        // The bed's night stands in for a booked visit.
        Lab.bean(JdbcClient.class)
                .sql("update booking set visit = ? where bed_id = ?")
                .params(Trial.NIGHT.name(), agent.bed)
                .update();
        stored("visits", "booking where bed_id = ?", agent.bed);
        makeTaskRecords(owner);
        lab.as(Role.STATISTICIAN).call("POST", trial.api + "/decodings", Map.of(), String.class);
        stored("decodings", "decoding where study_id = ?", lab.study);
        stored("people", "account where username = ?", name);
        stored("grants", "role_grant where account_id = ?::uuid", ids.get("people"));
        stored("tokens", "api_token where account_id = ?::uuid", ids.get("people"));
    }

    private void makeTaskRecords(Http owner) throws IOException {
        Designs designs = Lab.bean(Designs.class);
        StudyDesign study = designs.unchecked(lab.study);
        Design old = study.design();
        List<Design.Task> tasks = List.of(new Design.Task("Steps", "", List.of(Trial.NIGHT.name())));
        designs.save(
                trial.coordinator,
                lab.study,
                study.version(),
                new Design(
                        old.blinded(),
                        old.arms(),
                        old.armOrder(),
                        old.factors(),
                        old.scheme(),
                        old.visits(),
                        tasks,
                        old.eligibility(),
                        old.inclusion()),
                "A test");
        String code = owner.get("/api/v1/participants/" + ids.get("participants"))
                .get("code")
                .asString();
        owner.call(
                "POST",
                trial.api + "/results",
                Map.of(
                        "task",
                        "Steps",
                        "units",
                        Map.of("steps", "count"),
                        "rows",
                        List.of(Map.of("participant", code, "steps", 9))),
                String.class);
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(new BufferedImage(2, 2, BufferedImage.TYPE_INT_RGB), "png", png);
        owner.call("POST", trial.api + "/pictures?folder=a&name=b.png", png.toByteArray(), String.class);
        stored("result-imports", "result_import where study_id = ?", lab.study);
        stored("sittings", "task_run where import_id = ?::uuid", ids.get("result-imports"));
        stored("pictures", "task_picture where study_id = ?", lab.study);
    }

    private void stored(String kind, String from, Object parameter) {
        ids.put(
                kind,
                Lab.bean(JdbcClient.class)
                        .sql("select id::text from " + from)
                        .param(parameter)
                        .query(String.class)
                        .single());
    }

    private void readTable() throws IOException {
        String may = "";
        for (String line : Files.readAllLines(Needs.root().resolve("backend/src/test/resources/who-may.txt"))) {
            List<String> words = List.of(line.split(" ", -1));
            if (line.startsWith("[")) {
                may = line.substring(1, line.length() - 1);
            } else if (!line.startsWith("#")) {
                for (String path : words.subList(1, words.size())) {
                    assertThat(whoMay.put(words.get(0) + " " + path, may))
                            .as(path)
                            .isNull();
                }
            }
        }
    }
}
