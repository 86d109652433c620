package org.upstate.agent.marker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import org.upstate.agent.device.Address;

/** One UDP datagram for each marker, for a presentation computer. Nothing says that it arrived. */
final class Datagrams implements Sender {
    private final DatagramSocket socket;
    private final InetSocketAddress to;
    private final String format;

    private Datagrams(InetSocketAddress endpoint, String format) throws IOException {
        to = new InetSocketAddress(endpoint.getHostString(), endpoint.getPort());
        if (to.isUnresolved()) {
            throw new UnknownHostException("no computer is called " + endpoint.getHostString());
        }
        this.format = format;
        socket = new DatagramSocket(0, to.getAddress().isLoopbackAddress() ? to.getAddress() : null);
        socket.setBroadcast(false);
    }

    static Opener at(Address address) {
        InetSocketAddress endpoint = address.endpoint(0);
        String format = address.choice("send", "text", "code", "both", "byte");
        return () -> new Datagrams(endpoint, format);
    }

    @Override
    public void send(int code, String text) throws IOException {
        if (format.equals("byte") && (code < 0 || code > 255)) {
            throw new IllegalArgumentException("cannot send the code " + code + "; allowed: 0 to 255");
        }
        byte[] bytes = format.equals("byte")
                ? new byte[] {(byte) code}
                : Sender.words(format, code, text).getBytes(UTF_8);
        socket.send(new DatagramPacket(bytes, bytes.length, to));
    }

    @Override
    public void close() {
        socket.close();
    }
}
