package org.upstate.agent.uplink;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.upstate.core.Limits;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;

/** One WebSocket, for one thread, with blocking calls. It fails once the server has been silent for too long. */
final class Connection implements AutoCloseable {
    private static final long PING_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final Server server;
    private final Inbox inbox = new Inbox();
    private final WebSocket socket;
    private long pingedNanos = System.nanoTime();

    Connection(Server server) throws IOException {
        this.server = server;
        socket = await(server, server.connect(inbox));
    }

    void send(Message message) throws IOException {
        await(server, socket.sendText(Link.encode(message), true));
    }

    /** The next message, or null if none came in this time. */
    @Nullable
    Message receive(long waitMs) throws IOException, InterruptedException {
        boolean wasClosed = inbox.closed;
        Message message = inbox.messages.poll(waitMs, TimeUnit.MILLISECONDS);
        if (message instanceof Message.Refused refused) {
            throw new RefusedException(server.url() + ": refused this night: " + refused.reason());
        }
        long now = System.nanoTime();
        if (message == null && (wasClosed || now - inbox.heardNanos > SILENCE_NANOS)) {
            throw new IOException(server.url() + ": the connection was lost");
        }
        if (message == null && now - pingedNanos > PING_NANOS) {
            pingedNanos = now;
            await(server, socket.sendPing(ByteBuffer.allocate(0)));
        }
        return message;
    }

    @Override
    public void close() {
        try {
            socket.sendClose(WebSocket.NORMAL_CLOSURE, "").get(1, TimeUnit.SECONDS);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException alreadyLost) {
            // The goodbye is a courtesy; the abort below frees the socket either way.
        }
        socket.abort();
    }

    private static WebSocket await(Server server, CompletableFuture<WebSocket> step) throws IOException {
        try {
            return step.get(SILENCE_NANOS, TimeUnit.NANOSECONDS);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("stopped");
        } catch (TimeoutException error) {
            throw server.unreachable(error);
        } catch (ExecutionException error) {
            if (error.getCause() instanceof WebSocketHandshakeException handshake) {
                server.requireSuccess(handshake.getResponse());
            }
            throw server.unreachable(error.getCause() == null ? error : error.getCause());
        }
    }

    private static final class Inbox implements WebSocket.Listener {
        final BlockingQueue<Message> messages = new LinkedBlockingQueue<>();
        volatile long heardNanos = System.nanoTime();
        volatile boolean closed;
        private final StringBuilder text = new StringBuilder();

        @Override
        public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
            heardNanos = System.nanoTime();
            text.append(part);
            // The error closes the connection.
            Limits.require("the server's message", "characters or more", text.length(), Link.MAX_FRAME_BYTES);
            if (last) {
                messages.add(Link.decode(text.toString(), Message.class));
                text.setLength(0);
            }
            socket.request(1);
            return null;
        }

        @Override
        public @Nullable CompletionStage<?> onPong(WebSocket socket, ByteBuffer message) {
            heardNanos = System.nanoTime();
            socket.request(1);
            return null;
        }

        @Override
        public @Nullable CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
            closed = true;
            return null;
        }

        @Override
        public void onError(WebSocket socket, Throwable error) {
            closed = true;
        }
    }
}
