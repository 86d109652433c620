package org.upstate.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.WebSocket;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;

/** A WebSocket with blocking calls. */
public final class Socket implements WebSocket.Listener, AutoCloseable {
    /** What {@link #next} gives once the other side has closed. */
    public static final String CLOSED = "closed";

    private final BlockingQueue<String> frames = new LinkedBlockingQueue<>();
    private final StringBuilder partial = new StringBuilder();
    private final WebSocket socket;

    Socket(WebSocket.Builder builder, URI address) {
        socket = builder.buildAsync(address, this).join();
    }

    public void send(Object message) {
        socket.sendText(message instanceof String text ? text : Link.encode(message), true)
                .join();
    }

    public String next() {
        try {
            String frame = frames.poll(1, TimeUnit.MINUTES);
            assertThat(frame).as("the next frame").isNotNull();
            return frame;
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    public Message ask(Object message) {
        send(message);
        return Link.decode(next(), Message.class);
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        partial.append(text);
        if (last) {
            frames.add(partial.toString());
            partial.setLength(0);
        }
        from.request(1);
        return null;
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
        frames.add(CLOSED);
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
        frames.add(CLOSED);
    }

    @Override
    public void close() {
        socket.abort();
    }
}
