package org.upstate.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A browser without the pages: it keeps cookies and the form token, and follows no redirect. */
public final class Visitor {
    private static final Pattern FORM_TOKEN = Pattern.compile("name=\"_csrf\" value=\"([^\"]+)");

    public final Map<String, String> cookies = new HashMap<>();
    private Http server;
    private String formToken = "";

    public Visitor(Http server) {
        this.server = server;
    }

    /** As when a load balancer picks another server. */
    public void moveTo(Http other) {
        server = other;
    }

    /** Requests with the cookies and the form token of this moment. */
    public Http http() {
        return server.with("X-CSRF-TOKEN", formToken)
                .with(
                        "Cookie",
                        cookies.entrySet().stream().map(Object::toString).collect(Collectors.joining("; ")));
    }

    public HttpResponse<String> open(String path) {
        return note(http().with("Accept", "text/html").send("GET", path, null));
    }

    /** Sends a form of names and values in turn. */
    public HttpResponse<String> submit(String path, String... fields) {
        StringBuilder form = new StringBuilder();
        for (int i = 0; i < fields.length; i += 2) {
            form.append(i == 0 ? "" : "&")
                    .append(fields[i])
                    .append('=')
                    .append(URLEncoder.encode(fields[i + 1], UTF_8));
        }
        return note(http().with("Accept", "text/html")
                .with("Content-Type", "application/x-www-form-urlencoded")
                .send("POST", path, form.toString().getBytes(UTF_8)));
    }

    /** Sends JSON, as a page's script does. It must succeed. */
    public void submit(String path, Map<String, ?> body) {
        assertThat(note(http().send("POST", path, body)).statusCode()).as(path).isBetween(200, 299);
    }

    public HttpResponse<String> signIn(String username, String password) {
        open("/login");
        return submit("/login", "username", username, "password", password);
    }

    public boolean isSignedIn() {
        return open("/account").statusCode() == 200;
    }

    /** Where the answer leads, or nothing. */
    public static String onward(HttpResponse<String> response) {
        return response.headers().firstValue("Location").orElse("");
    }

    private HttpResponse<String> note(HttpResponse<String> response) {
        for (String header : response.headers().allValues("Set-Cookie")) {
            String[] parts = header.split("[=;]", 3);
            cookies.compute(parts[0], (name, old) -> parts[1].isEmpty() ? null : parts[1]);
        }
        Matcher found = FORM_TOKEN.matcher(response.body());
        if (found.find()) {
            formToken = found.group(1);
        }
        return response;
    }
}
