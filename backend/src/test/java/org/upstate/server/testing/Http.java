package org.upstate.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.upstate.core.link.Link;
import tools.jackson.databind.JsonNode;

/** Requests to a server, all with the same headers. */
public record Http(URI address, Map<String, String> headers) {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public Http with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Http(address, more);
    }

    public Http asUser(String username, String password) {
        return with(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString((username + ":" + password).getBytes(UTF_8)));
    }

    /** The body is null, bytes, or something to send as JSON. */
    public HttpResponse<String> send(String method, String path, Object body) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(address.resolve(path)).timeout(Duration.ofMinutes(2));
        headers.forEach(request::header);
        if (body instanceof byte[] bytes) {
            request.method(method, BodyPublishers.ofByteArray(bytes));
        } else if (body != null) {
            request.header("Content-Type", "application/json")
                    .method(method, BodyPublishers.ofString(Link.encode(body)));
        } else {
            request.method(method, BodyPublishers.noBody());
        }
        return client().sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    public int status(String method, String path, Object body) {
        return send(method, path, body).statusCode();
    }

    public int status(String path) {
        return status("GET", path, null);
    }

    /** The answer, which must be a success. */
    public <T> T call(String method, String path, Object body, Class<T> type) {
        HttpResponse<String> response = send(method, path, body);
        assertThat(response.statusCode())
                .as("%s %s: %s", method, path, response.body())
                .isBetween(200, 299);
        return type == String.class ? type.cast(response.body()) : Link.decode(response.body(), type);
    }

    public <T> T get(String path, Class<T> type) {
        return call("GET", path, null, type);
    }

    /** The answer to a GET, which must be a success. */
    public byte[] bytes(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(address.resolve(path));
        headers.forEach(request::header);
        HttpResponse<byte[]> response = client().sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .join();
        assertThat(response.statusCode()).as(path).isEqualTo(200);
        return response.body();
    }

    public JsonNode get(String path) {
        return get(path, JsonNode.class);
    }

    public Socket socket(String path) {
        WebSocket.Builder builder = client().newWebSocketBuilder();
        headers.forEach(builder::header);
        return new Socket(builder, URI.create(address.resolve(path).toString().replaceFirst("^http", "ws")));
    }

    private HttpClient client() {
        return address.getScheme().equals("https") ? SelfSigned.CLIENT : CLIENT;
    }
}
