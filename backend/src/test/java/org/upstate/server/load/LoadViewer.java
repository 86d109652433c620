package org.upstate.server.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.upstate.server.testing.Http;

/** The sockets of one live page. It reads no more of a frame than it must, since it shares the machine with the server. */
final class LoadViewer {
    private static final int SESSIONS_A_SOCKET = 100;
    private static final String ITEM = "\"item\":\"";

    /** Where a frame names its kind of message. */
    private static final int KIND_AT = "{\"session\":\"%s\",\"linked\":true,\"message\":{\"message\":\""
            .formatted(new UUID(0, 0))
            .length();

    /** Held, so that their connections are not collected. */
    private static final List<WebSocket> STALLED = new ArrayList<>();

    private final List<LoadBed> beds;
    private final Delays delays;
    private final LongAdder frames = new LongAdder();
    private final LongAdder eventsAndTraces = new LongAdder();

    LoadViewer(Http user, List<LoadBed> beds, Delays delays) {
        this.beds = beds;
        this.delays = delays;
        for (String path : paths(beds)) {
            LoadBed.socket(user.address(), path, user.headers().get("Authorization"))
                    .handle((in, out) -> in.receive().doOnNext(this::take).then())
                    .subscribe();
        }
        Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> frames.sum() >= beds.size());
    }

    /** A viewer that opens its sockets and never reads them. */
    static void stall(Http user, List<LoadBed> beds) {
        for (String path : paths(beds)) {
            STALLED.add(HttpClient.newHttpClient()
                    .newWebSocketBuilder()
                    .header("Authorization", user.headers().get("Authorization"))
                    .buildAsync(URI.create("ws://" + user.address().getAuthority() + path), new WebSocket.Listener() {
                        @Override
                        public void onOpen(WebSocket socket) {}
                    })
                    .join());
        }
    }

    private static List<String> paths(List<LoadBed> beds) {
        return IntStream.iterate(0, from -> from < beds.size(), from -> from + SESSIONS_A_SOCKET)
                .mapToObj(from -> beds.stream()
                        .skip(from)
                        .limit(SESSIONS_A_SOCKET)
                        .map(bed -> bed.session.toString())
                        .collect(Collectors.joining(",", "/api/v1/live?session=", "")))
                .toList();
    }

    private void take(ByteBuf frame) {
        frames.increment();
        int kind = frame.readableBytes() > KIND_AT ? frame.getByte(frame.readerIndex() + KIND_AT) : 0;
        if (kind == 'e') {
            String text = frame.toString(UTF_8);
            int from = text.indexOf(ITEM) + ITEM.length();
            delays.add(System.nanoTime() - Long.parseLong(text, from, text.indexOf('"', from), 10));
        }
        if (kind == 'e' || kind == 't') {
            eventsAndTraces.increment();
        }
    }

    long missing() {
        return Math.abs(
                beds.stream().mapToLong(bed -> bed.events() + bed.traces()).sum() - eventsAndTraces.sum());
    }
}
