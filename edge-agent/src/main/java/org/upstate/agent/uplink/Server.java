package org.upstate.agent.uplink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Disk;
import org.upstate.core.link.Agenda;
import org.upstate.core.link.BedCalibration;
import org.upstate.core.link.Link;
import org.upstate.core.link.Pairing;
import tools.jackson.core.JacksonException;

/** The server that a bed is paired with, and the requests that it takes. */
public final class Server {
    static final String UNPAIRED = "no longer knows this bed; pair it again with upstate agent pair";

    private static final String FILE_NAME = "pairing.json";
    private static final int FORMAT = 1;
    private static final Duration CONNECTING = Duration.ofSeconds(10);
    private static final Duration ANSWERING = Duration.ofMinutes(2);

    /** A pairing of the first release has neither of the last two. */
    private record Stored(
            int format,
            String server,
            String bed,
            String token,
            @Nullable List<String> trusted,
            @Nullable Boolean allowHttp) {}

    private final Stored stored;
    private final HttpClient client;

    private Server(Stored stored) throws IOException {
        this.stored = stored;
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECTING);
        List<String> trusted = stored.trusted();
        client = (trusted == null ? builder : builder.sslContext(Trust.only(trusted))).build();
    }

    /** Trades a one-time code for the bed's token, and keeps that in the agent's home, for its owner only. */
    public static Server pair(String url, String code, Path home) throws IOException {
        return pair(url, code, home, null, false);
    }

    /**
     * Pairs with a server that the public authorities do not vouch for.
     *
     * @param trust a file of certificates to trust in their place
     * @param allowHttp whether plain HTTP may leave this computer
     */
    public static Server pair(String url, String code, Path home, @Nullable Path trust, boolean allowHttp)
            throws IOException {
        String address = address(url);
        if (isInTheClear(address) && !allowHttp) {
            throw new BadInputException(
                    url + ": is not encrypted; use https, or --allow-http on a network that you trust");
        }
        if (trust != null && !address.startsWith("https")) {
            throw new BadInputException(url + ": --trust needs an https address");
        }
        List<String> trusted = trust == null ? null : Trust.read(trust);
        Server unpaired = new Server(new Stored(FORMAT, address, "", "", trusted, allowHttp));
        // The code is spent by asking, so first make sure that the token can be kept.
        Path temporary = Files.createTempFile(Files.createDirectories(home), "pairing", ".tmp");
        try {
            HttpResponse<String> response = unpaired.post(Link.PAIR, new Pairing.Request(code.strip()));
            if (response.statusCode() == 403) {
                throw new BadInputException(url + ": the code is wrong, used or expired; ask for a new one");
            }
            if (response.statusCode() == 429) {
                throw new BadInputException(url + ": has had too many wrong codes from here; try again in "
                        + response.headers().firstValue("Retry-After").orElse("900") + " s");
            }
            if (response.statusCode() / 100 == 3 || response.statusCode() == 404) {
                throw new BadInputException(
                        url + ": is not the address of an Upstate server (it answered " + response.statusCode() + ")");
            }
            Pairing pairing = unpaired.body(response, Pairing.class);
            Stored stored = new Stored(FORMAT, unpaired.url(), pairing.bed(), pairing.token(), trusted, allowHttp);
            Files.writeString(temporary, Link.encode(stored) + "\n");
            Disk.replace(home.resolve(FILE_NAME), temporary);
            return new Server(stored);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    /** The server that this home is paired with, if any. */
    public static Optional<Server> pairedIn(Path home) throws IOException {
        Path file = home.resolve(FILE_NAME);
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        if (!Files.isReadable(file)) {
            throw new AccessDeniedException(file.toString());
        }
        try {
            Stored stored = Link.decode(new String(Files.readAllBytes(file), UTF_8), Stored.class);
            if (stored == null || stored.format() != FORMAT || stored.server() == null || stored.token() == null) {
                throw new BadInputException(file + ": is no pairing that this Upstate knows; pair the bed again");
            }
            return Optional.of(new Server(stored));
        } catch (JacksonException error) {
            throw new BadInputException(file + ": is damaged; pair the bed again", error);
        }
    }

    public String url() {
        return stored.server();
    }

    /** The bed's name there. */
    public String bed() {
        return stored.bed();
    }

    /** Whether the token and the EEG would cross a network unencrypted. */
    public boolean isInTheClear() {
        return isInTheClear(url());
    }

    /** For a pairing that is in the clear though nobody chose so, as the first release allowed. */
    public Optional<String> warning() {
        return isInTheClear() && !Objects.requireNonNullElse(stored.allowHttp(), false)
                ? Optional.of(url() + " is not encrypted; pair again with https, or with --allow-http")
                : Optional.empty();
    }

    /** Judged by the text alone, so that not even a look-up leaves the computer. */
    private static boolean isInTheClear(String address) {
        URI uri = URI.create(address);
        return uri.getScheme().equals("http") && !uri.getHost().matches("(?i)localhost|127(\\.\\d+){3}|\\[::1]");
    }

    Agenda agenda() throws IOException {
        return body(send(request(Link.AGENDA).timeout(ANSWERING.dividedBy(4))), Agenda.class);
    }

    byte[] sound(String sha256) throws IOException {
        HttpResponse<byte[]> response = send(
                request(Link.SOUND.replace("{sha256}", sha256)).setHeader("Accept", "*/*"),
                HttpResponse.BodyHandlers.ofByteArray());
        requireSuccess(response);
        return response.body();
    }

    void report(BedCalibration calibration) throws IOException {
        requireSuccess(post(Link.CALIBRATION, calibration));
    }

    /** Differs after each pairing. */
    String fingerprint() {
        return UUID.nameUUIDFromBytes(stored.token().getBytes(UTF_8)).toString();
    }

    Seal seal() {
        return new Seal(stored.token());
    }

    HttpRequest.Builder request(String route) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url() + route))
                .timeout(ANSWERING)
                .header("Accept", "application/json");
        return stored.token().isEmpty() ? request : request.header("Authorization", "Bearer " + stored.token());
    }

    HttpResponse<String> post(String route, Object body) throws IOException {
        return send(request(route)
                .header("Content-Type", "application/json")
                .POST(BodyPublishers.ofString(Link.encode(body))));
    }

    HttpResponse<String> send(HttpRequest.Builder request) throws IOException {
        return send(request, HttpResponse.BodyHandlers.ofString());
    }

    private <T> HttpResponse<T> send(HttpRequest.Builder request, HttpResponse.BodyHandler<T> reader)
            throws IOException {
        try {
            return client.send(request.build(), reader);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("stopped");
        } catch (IOException error) {
            throw unreachable(error);
        }
    }

    IOException unreachable(Throwable cause) {
        String why =
                cause instanceof ConnectException || cause.getMessage() == null ? "" : " (" + cause.getMessage() + ")";
        // A port that speaks TLS hangs up on plain HTTP without a word.
        if (stored.token().isEmpty() && url().startsWith("http:") && !why.isEmpty()) {
            why += "; if the server has TLS, its address starts with https";
        }
        return new IOException(url() + ": " + Trust.explain(cause).orElse("cannot be reached" + why), cause);
    }

    void requireSuccess(HttpResponse<?> response) throws IOException {
        int status = response.statusCode();
        if (status == 401) {
            throw new RefusedException(url() + ": " + UNPAIRED);
        }
        if (status / 100 != 2) {
            throw new IOException(
                    url() + ": answered " + status + " to " + response.uri().getPath());
        }
    }

    <T> T body(HttpResponse<String> response, Class<T> type) throws IOException {
        requireSuccess(response);
        try {
            return Link.decode(response.body(), type);
        } catch (JacksonException error) {
            // Not the cause: its message quotes the answer, which may hold the arm.
            throw new IOException(url() + ": did not answer as an Upstate server does");
        }
    }

    CompletableFuture<WebSocket> connect(WebSocket.Listener listener) {
        return client.newWebSocketBuilder()
                .header("Authorization", "Bearer " + stored.token())
                .connectTimeout(CONNECTING)
                .buildAsync(URI.create(url().replaceFirst("^http", "ws") + Link.SOCKET), listener);
    }

    private static String address(String url) {
        String plain = url.strip().replaceFirst("/+$", "");
        try {
            URI uri = new URI(plain);
            if (plain.matches("https?://[^?#@]+") && uri.getHost() != null && uri.getPort() <= 0xFFFF) {
                return plain;
            }
            throw new URISyntaxException(url, "not a server's address");
        } catch (URISyntaxException error) {
            throw new BadInputException(url + ": is no server address, such as https://upstate.example.org", error);
        }
    }
}
