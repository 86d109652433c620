package org.upstate.server.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The presentation computer: it hears each cue that really leaves the agent, whatever the journal says. */
final class Ear implements AutoCloseable {
    record Heard(String item, long nanos) {}

    final List<Heard> heard = new CopyOnWriteArrayList<>();
    private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());

    Ear() throws IOException {
        Relay.daemon(this::listen);
    }

    String address() {
        return "udp://127.0.0.1:" + socket.getLocalPort();
    }

    @Override
    public void close() {
        socket.close();
    }

    private void listen() {
        try {
            while (true) {
                DatagramPacket packet = new DatagramPacket(new byte[100], 100);
                socket.receive(packet);
                heard.add(new Heard(new String(packet.getData(), 0, packet.getLength(), UTF_8), System.nanoTime()));
            }
        } catch (IOException closed) {
            // The run is over.
        }
    }
}
