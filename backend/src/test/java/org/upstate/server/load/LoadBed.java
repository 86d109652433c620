package org.upstate.server.load;

import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;
import tools.jackson.databind.JsonNode;

/** What a real agent sends, at its pace, with an event every second. */
final class LoadBed {
    static final int TICKS_A_SECOND = 5;

    final UUID session = UUID.randomUUID();

    private final String token;
    private final Random random = new Random(session.hashCode());
    private final int eventTick = random.nextInt(TICKS_A_SECOND);
    private final Sinks.Many<Message> outbox = Sinks.many().unicast().onBackpressureBuffer();
    private volatile long acknowledged = -1;
    private volatile long events;
    private volatile long traces;

    LoadBed(String token) {
        this.token = token;
    }

    static HttpClient.WebsocketSender socket(URI server, String path, String authorization) {
        return HttpClient.create(ConnectionProvider.newConnection())
                .headers(headers -> headers.set("Authorization", authorization))
                .websocket()
                .uri("ws://" + server.getAuthority() + path);
    }

    void connect(URI server) {
        send(new Message.Hello(
                Link.VERSION,
                new SessionInfo(
                        session,
                        null,
                        Instant.now(),
                        "load",
                        true,
                        "so-up",
                        "ab".repeat(32),
                        500,
                        List.of("Fz"),
                        List.of("M1"))));
        socket(server, Link.SOCKET, "Bearer " + token)
                .handle((in, out) -> Mono.when(
                        out.sendObject(outbox.asFlux().map(message -> new TextWebSocketFrame(Link.encode(message)))),
                        in.receive()
                                .asString()
                                .filter(text -> text.contains("storedThrough"))
                                .doOnNext(text -> acknowledged = Link.decode(text, JsonNode.class)
                                        .get("storedThrough")
                                        .asLong())))
                .subscribe();
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(5))
                .until(this::isAcknowledged);
    }

    /** The event carries its time of sending as its item. */
    void tick(long dueNanos) {
        long tick = traces;
        double timeS = (double) tick / TICKS_A_SECOND;
        traces = tick + 1;
        send(new Message.Trace(
                timeS,
                100,
                Stream.generate(() -> Math.round(random.nextGaussian() * 400) / 10f)
                        .limit(20)
                        .toList()));
        send(new Message.Status(timeS, Stage.N3, 0.9, null, "good", false, (int) events));
        if (tick % 10 == 0) {
            send(new Message.Panel(
                    0,
                    "off",
                    List.of("Fz"),
                    Map.of(),
                    IntStream.range(0, 32).mapToObj(i -> "E" + i).toList(),
                    List.of()));
        }
        if (tick % TICKS_A_SECOND == 0 || tick % TICKS_A_SECOND == 2) {
            send(new Message.Sync(dueNanos, 0));
        }
        if (tick % TICKS_A_SECOND == eventTick) {
            long sequence = events + 1;
            events = sequence;
            send(new Message.Events(
                    sequence,
                    List.of(new Event(
                            Event.CUE,
                            timeS,
                            0.05,
                            timeS,
                            timeS,
                            "up",
                            String.valueOf(dueNanos),
                            null,
                            Map.of("target_deg", 0.0)))));
        }
    }

    long events() {
        return events;
    }

    long traces() {
        return traces;
    }

    boolean isAcknowledged() {
        return acknowledged == events;
    }

    private void send(Message message) {
        outbox.tryEmitNext(message).orThrow();
    }
}
