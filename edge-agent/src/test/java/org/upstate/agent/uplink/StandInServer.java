package org.upstate.agent.uplink;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.reactivestreams.Publisher;
import org.upstate.core.link.Agenda;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.link.Pairing;
import org.upstate.core.link.Upload;
import org.upstate.core.recording.Event;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;
import reactor.netty.http.server.WebsocketServerSpec;

/** The server's side of the link, in memory, for one night, with faults that a test can switch on. */
public final class StandInServer implements AutoCloseable {
    public static final String CODE = "GOOD-CODE";

    public final List<Event> events = new CopyOnWriteArrayList<>();
    public final List<Message> heard = new CopyOnWriteArrayList<>();
    public final Map<String, ByteArrayOutputStream> files = new ConcurrentHashMap<>();
    public volatile Assignment assignment;
    public volatile boolean away;
    public volatile boolean paused;
    volatile String token = "secret";
    /** Stores each batch and each piece, and then fails instead of saying so. */
    volatile boolean losesAnswers;

    volatile boolean spoilsAPiece;

    /** Sent once, before a welcome. */
    final AtomicReference<Message> surprise = new AtomicReference<>();

    final AtomicLong bytesReceived = new AtomicLong();

    private final Set<String> verified = ConcurrentHashMap.newKeySet();
    private final DisposableServer server =
            HttpServer.create().host("127.0.0.1").port(0).handle(this::handle).bindNow();

    public String url() {
        return "http://127.0.0.1:" + server.port();
    }

    public <T extends Message> List<T> heard(Class<T> type) {
        return heard.stream().filter(type::isInstance).map(type::cast).toList();
    }

    @Override
    public void close() {
        server.disposeNow();
    }

    private Publisher<Void> handle(HttpServerRequest request, HttpServerResponse response) {
        boolean known = ("Bearer " + token).equals(request.requestHeaders().get("Authorization"));
        if (away || !(known || request.uri().equals(Link.PAIR))) {
            return response.status(away ? 503 : 401).send();
        }
        if (request.uri().equals(Link.SOCKET)) {
            return response.sendWebsocket(
                    (in, out) -> out.sendString(in.aggregateFrames()
                            .receive()
                            .asString()
                            .map(text -> answer(Link.decode(text, Message.class)))
                            .takeWhile(answers -> !away
                                    && !(losesAnswers && answers.stream().anyMatch(Message.Ack.class::isInstance)))
                            .concatMap(Flux::fromIterable)
                            .map(Link::encode)),
                    WebsocketServerSpec.builder()
                            .maxFramePayloadLength(Link.MAX_FRAME_BYTES)
                            .build());
        }
        return request.receive()
                .aggregate()
                .asByteArray()
                .defaultIfEmpty(new byte[0])
                .flatMap(body -> {
                    Object answer = answer(request, body);
                    return answer instanceof Integer status
                            ? response.status(status).send()
                            : response.sendString(Mono.just(Link.encode(answer)))
                                    .then();
                });
    }

    private List<Message> answer(Message message) {
        heard.add(message);
        if (message instanceof Message.Hello) {
            return List.of(
                    Objects.requireNonNullElse(surprise.getAndSet(null), new Message.Unknown()),
                    new Message.Welcome(events.size()),
                    new Message.Unknown());
        }
        if (message instanceof Message.Events batch) {
            if (batch.firstSequence() != events.size() + 1) {
                return List.of(new Message.Refused("out of order"));
            }
            events.addAll(batch.events());
            return List.of(new Message.Ack(events.size()));
        }
        if (message instanceof Message.Status status && status.paused() != paused) {
            return List.of(new Message.Pause(paused));
        }
        return message instanceof Message.End ? List.of(new Message.Ended()) : List.of();
    }

    /** A body, or else a status. */
    private Object answer(HttpServerRequest request, byte[] body) {
        String text = new String(body, StandardCharsets.UTF_8);
        if (request.uri().equals(Link.PAIR)) {
            return Link.decode(text, Pairing.Request.class).code().equals(CODE) ? new Pairing("Bed 1", token) : 403;
        }
        if (request.uri().equals(Link.AGENDA)) {
            return new Agenda("Europe/Brussels", assignment == null ? List.of() : List.of(assignment), List.of());
        }
        if (request.uri().equals(Link.CALIBRATION)) {
            return 204;
        }
        String name = request.fullPath().replaceFirst(".*/", "");
        ByteArrayOutputStream file = files.computeIfAbsent(name, any -> new ByteArrayOutputStream());
        if (request.method().name().equals("PUT")) {
            if (!request.uri().endsWith("?offset=" + file.size())) {
                return 409;
            }
            body[0] = spoilsAPiece ? (byte) ~body[0] : body[0];
            spoilsAPiece = false;
            file.writeBytes(body);
            bytesReceived.addAndGet(body.length);
            return losesAnswers ? 500 : 204;
        }
        if (request.method().name().equals("POST")) {
            if (!Link.decode(text, Upload.class).equals(new Upload(file.size(), sha256(file)))) {
                file.reset();
                return 422;
            }
            verified.add(name);
        }
        return new Upload(file.size(), verified.contains(name) ? sha256(file) : null);
    }

    private static String sha256(ByteArrayOutputStream file) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(file.toByteArray()));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
