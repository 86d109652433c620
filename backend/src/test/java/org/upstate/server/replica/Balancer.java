package org.upstate.server.replica;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A load balancer at its simplest: each connection goes to the first server that takes it. */
final class Balancer implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> open = new CopyOnWriteArrayList<>();

    Balancer(URI... servers) throws IOException {
        var unused = threads.submit(() -> {
            while (true) {
                join(listener.accept(), servers);
            }
        });
    }

    URI address() {
        return URI.create("http://127.0.0.1:" + listener.getLocalPort());
    }

    private void join(Socket client, URI[] servers) throws IOException {
        for (URI address : servers) {
            try {
                Socket server = new Socket(InetAddress.getLoopbackAddress(), address.getPort());
                open.addAll(List.of(client, server));
                pump(client, server);
                pump(server, client);
                return;
            } catch (ConnectException down) {
                // The next one, then.
            }
        }
        client.close();
    }

    private void pump(Socket from, Socket to) {
        var unused = threads.submit(() -> {
            try (from;
                    to) {
                return from.getInputStream().transferTo(to.getOutputStream());
            }
        });
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : open) {
            socket.close();
        }
        threads.shutdownNow();
    }
}
