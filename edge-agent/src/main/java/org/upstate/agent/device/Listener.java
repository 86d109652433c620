package org.upstate.agent.device;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A TCP server that greets each client on a thread of its own, and can then send to all without ever waiting. */
public final class Listener implements Closeable {
    private static final int MOST_CLIENTS = 64;

    /** Talks with one client. */
    public interface Host {
        /** True if the client is now to get what is {@link #broadcast}; otherwise it is hung up on. */
        boolean greet(Line client) throws IOException;
    }

    private final ServerSocketChannel server;
    private final Set<SocketChannel> clients = ConcurrentHashMap.newKeySet();
    private final Set<SocketChannel> audience = ConcurrentHashMap.newKeySet();

    /** Takes the port, or any free one for port 0. Nobody is served until {@link #serve}. */
    public Listener(InetSocketAddress at) throws IOException {
        server = ServerSocketChannel.open();
        try {
            server.bind(at);
        } catch (IOException error) {
            server.close();
            throw error;
        }
    }

    public int port() {
        return server.socket().getLocalPort();
    }

    public void serve(Host host) {
        Daemon.start("listener", () -> {
            while (server.isOpen()) {
                SocketChannel client = server.accept();
                clients.add(client);
                if (clients.size() > MOST_CLIENTS || !server.isOpen()) {
                    drop(client);
                } else {
                    Daemon.start("client", () -> greet(host, client));
                }
            }
        });
    }

    /** Sends the whole buffer. A client who cannot take it is hung up on, so that it holds up nobody else. */
    public void broadcast(ByteBuffer bytes) {
        for (SocketChannel client : audience) {
            try {
                if (client.write(bytes.duplicate().clear()) < bytes.capacity()) {
                    drop(client);
                }
            } catch (IOException gone) {
                drop(client);
            }
        }
    }

    /** How many clients get what is broadcast. */
    public int listeners() {
        return audience.size();
    }

    @Override
    public void close() throws IOException {
        server.close();
        clients.forEach(this::drop);
    }

    private void greet(Host host, SocketChannel client) throws IOException {
        try {
            if (host.greet(new TcpLine(client.socket()))) {
                client.configureBlocking(false);
                audience.add(client);
            }
        } finally {
            if (!audience.contains(client)) {
                drop(client);
            }
        }
    }

    private void drop(SocketChannel client) {
        audience.remove(client);
        clients.remove(client);
        try {
            client.close();
        } catch (IOException alreadyBroken) {
            // It is being given up anyway.
        }
    }
}
