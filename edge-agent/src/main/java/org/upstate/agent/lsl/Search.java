package org.upstate.agent.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.MulticastSocket;
import java.net.NetworkInterface;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Where to look for streams.
 *
 * @param host asked directly, which nobody else on the network hears
 * @param port the one service port to ask there; 0 for all the usual ones
 * @param everywhere whether also to broadcast and multicast, as liblsl does by default
 * @param session LSL's session id, which is {@code default} unless a lab has changed it
 */
public record Search(String host, int port, boolean everywhere, String session) {
    private static final long WAVE_NANOS = 500_000_000;
    private static final int MULTICAST_HOPS = 24;
    private static final int MOST_STREAMS = 1000;

    /** The streams that answer within this time. */
    public List<Found> run(int waitMs) throws IOException {
        InetAddress known;
        try {
            known = InetAddress.getByName(host);
        } catch (UnknownHostException error) {
            throw new IOException("no computer is called " + host, error);
        }
        boolean confined = known.isLoopbackAddress() && !everywhere;
        Map<String, Found> found = new LinkedHashMap<>();
        try (MulticastSocket socket = new MulticastSocket(null)) {
            socket.setReuseAddress(false);
            socket.setBroadcast(everywhere);
            socket.bind(confined ? new InetSocketAddress(known, 0) : new InetSocketAddress(0));
            String id = Long.toString(ThreadLocalRandom.current().nextLong(Long.MAX_VALUE));
            String query =
                    "LSL:shortinfo\r\nsession_id='" + session + "'\r\n" + socket.getLocalPort() + " " + id + "\r\n";
            long waveNanos = System.nanoTime();
            long endNanos = waveNanos + waitMs * 1_000_000L;
            while (endNanos - System.nanoTime() > 0 && found.size() < MOST_STREAMS) {
                if (System.nanoTime() - waveNanos >= 0) {
                    ask(socket, query, known);
                    waveNanos = System.nanoTime() + WAVE_NANOS;
                }
                socket.setSoTimeout((int) Math.max(1, Math.min(50, (endNanos - System.nanoTime()) / 1_000_000)));
                try {
                    note(Wire.receive(socket), id, found);
                } catch (SocketTimeoutException silence) {
                    // Others may still answer.
                }
            }
        }
        return List.copyOf(found.values());
    }

    private void ask(MulticastSocket socket, String query, InetAddress known) throws IOException {
        for (int to = port == 0 ? Wire.SEARCH_PORT : port; to <= (port == 0 ? Wire.LAST_PORT : port); to++) {
            Wire.send(socket, query, new InetSocketAddress(known, to));
        }
        if (everywhere) {
            socket.setTimeToLive(MULTICAST_HOPS);
            shout(socket, query, "255.255.255.255");
            for (NetworkInterface card : NetworkInterface.networkInterfaces().toList()) {
                if (card.isUp()
                        && card.supportsMulticast()
                        && card.inetAddresses().anyMatch(Inet4Address.class::isInstance)) {
                    socket.setNetworkInterface(card);
                    Wire.GROUPS.forEach(group -> shout(socket, query, group));
                }
            }
        }
    }

    private static void shout(MulticastSocket socket, String query, String to) {
        try {
            Wire.send(socket, query, new InetSocketAddress(to, Wire.SEARCH_PORT));
        } catch (IOException noRoute) {
            // Few networks carry every one of these addresses.
        }
    }

    private static void note(DatagramPacket reply, String id, Map<String, Found> found) {
        String text = Wire.textOf(reply);
        if (text.startsWith(id + "\r\n")) {
            try {
                Found stream = new InfoXml(text.substring(id.length() + 2).getBytes(UTF_8)).found(reply.getAddress());
                found.putIfAbsent(stream.uid(), stream);
            } catch (IOException unreadable) {
                // One faulty sender must not hide the others.
            }
        }
    }
}
