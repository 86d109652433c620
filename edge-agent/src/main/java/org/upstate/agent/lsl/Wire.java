package org.upstate.agent.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.SocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.upstate.agent.device.Incoming;

/** The ports, lines of text and clock that both ends of the protocol share. */
final class Wire {
    static final int SEARCH_PORT = 16_571;
    static final int FIRST_PORT = 16_572;
    static final int LAST_PORT = 16_603;
    static final List<String> GROUPS = List.of("224.0.0.1", "224.0.0.183", "239.255.172.215");
    static final int STAMPED = 2;
    static final int UNSTAMPED = 1;

    private static final int LONGEST_LINE = 4096;
    private static final int MOST_HEADERS = 100;

    private Wire() {}

    /** A time of {@link System#nanoTime}'s as the protocol's seconds. */
    static double seconds(long nanos) {
        return nanos / 1e9;
    }

    static String text(double seconds) {
        return BigDecimal.valueOf(seconds).toPlainString();
    }

    /** Reads a line and not a byte more, since samples follow the last one directly. */
    static String line(Incoming in) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (byte next = in.take(1).get(); next != '\n'; next = in.take(1).get()) {
            if (line.size() == LONGEST_LINE) {
                throw new IOException("what comes is not LSL");
            }
            line.write(next);
        }
        return line.toString(UTF_8).strip();
    }

    /** The lines up to an empty one, by their names in lower case. */
    static Map<String, String> headers(Incoming in) throws IOException {
        Map<String, String> headers = new HashMap<>();
        int lines = 0;
        for (String line = line(in); !line.isEmpty(); line = line(in)) {
            if (++lines > MOST_HEADERS) {
                throw new IOException("what comes is not LSL");
            }
            String[] parts = line.replaceFirst(";.*", "").split(":", 2);
            if (parts.length == 2) {
                headers.put(parts[0].strip().toLowerCase(Locale.ROOT), parts[1].strip());
            }
        }
        return headers;
    }

    static void send(DatagramSocket socket, String text, SocketAddress to) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        socket.send(new DatagramPacket(bytes, bytes.length, to));
    }

    static DatagramPacket receive(DatagramSocket socket) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[16_384], 16_384);
        socket.receive(packet);
        return packet;
    }

    static String textOf(DatagramPacket packet) {
        return new String(packet.getData(), 0, packet.getLength(), UTF_8);
    }
}
