package org.upstate.server.web;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.time.Duration;
import java.util.function.LongSupplier;

/** Closes a WebSocket that floods the server. It sits in Netty, where pings are seen too. */
final class FrameRate extends ChannelInboundHandlerAdapter {
    static final int MOST_FRAMES = 20_000;
    static final Duration PERIOD = Duration.ofSeconds(10);

    private final LongSupplier nanos;
    private long sinceNanos;
    private long frames;

    FrameRate(LongSupplier nanos) {
        this.nanos = nanos;
        sinceNanos = nanos.getAsLong();
    }

    @Override
    public void channelRead(ChannelHandlerContext channel, Object message) {
        if (!(message instanceof WebSocketFrame frame) || admitsOne()) {
            channel.fireChannelRead(message);
            return;
        }
        frame.release();
        if (frames == MOST_FRAMES + 1) {
            String why = "More than " + MOST_FRAMES + " frames in " + PERIOD.toSeconds() + " s";
            var unused = channel.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.POLICY_VIOLATION, why));
            unused = channel.close();
        }
    }

    private boolean admitsOne() {
        long now = nanos.getAsLong();
        if (frames <= MOST_FRAMES && now - sinceNanos > PERIOD.toNanos()) {
            sinceNanos = now;
            frames = 0;
        }
        return ++frames <= MOST_FRAMES;
    }
}
