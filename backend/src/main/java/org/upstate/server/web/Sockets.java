package org.upstate.server.web;

import java.time.Duration;
import org.springframework.http.HttpStatus;
import org.springframework.web.reactive.socket.WebSocketHandler;
import org.springframework.web.reactive.socket.WebSocketMessage;
import org.springframework.web.reactive.socket.WebSocketSession;
import org.springframework.web.reactive.socket.server.WebSocketService;
import org.springframework.web.reactive.socket.server.support.HandshakeWebSocketService;
import org.springframework.web.reactive.socket.server.upgrade.ReactorNettyRequestUpgradeStrategy;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.link.Link;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.WebsocketServerSpec;

/** WebSockets as controller routes, so that they pass the same checks as any other route. */
public final class Sockets {
    private static final Duration PING_EVERY = Duration.ofSeconds(15);
    private static final WebSocketService HANDSHAKE =
            new HandshakeWebSocketService(new ReactorNettyRequestUpgradeStrategy(
                    () -> WebsocketServerSpec.builder().maxFramePayloadLength(Link.MAX_FRAME_BYTES)));

    private Sockets() {}

    public static Mono<Void> upgrade(ServerWebExchange exchange, WebSocketHandler handler) {
        // Browsers let any site open a WebSocket, so the origin is checked here. Programs send none.
        String origin = exchange.getRequest().getHeaders().getOrigin();
        String host = exchange.getRequest().getURI().getRawAuthority();
        if (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host)) {
            return Mono.error(new ResponseStatusException(HttpStatus.FORBIDDEN, "This page is from another site."));
        }
        return HANDSHAKE.handleRequest(exchange, handler);
    }

    /** Sends the texts until they end. Pings between them keep proxies open and find a peer that has vanished. */
    public static Mono<Void> send(WebSocketSession socket, Flux<String> texts) {
        Flux<WebSocketMessage> pings = Flux.interval(PING_EVERY)
                .onBackpressureDrop()
                .map(tick -> socket.pingMessage(buffers -> buffers.wrap(new byte[0])));
        return socket.send(texts.publish(
                shared -> Flux.merge(shared.map(socket::textMessage), pings.takeUntilOther(shared.ignoreElements()))));
    }
}
