package org.upstate.agent.device;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.upstate.core.testing.Needs;

/** The far end of a socket or a real pseudo-terminal, which a test works by hand. Bytes are written as hexadecimal. */
public final class Peer implements Closeable {
    private final List<Closeable> open = new ArrayList<>();
    private ServerSocket server;
    private InputStream in;
    private OutputStream out;
    private Closeable connection;
    private boolean splitting;

    /** The port on loopback at which {@link #accept} waits. */
    public int port() throws IOException {
        if (server == null) {
            server = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
            open.add(server);
        }
        return server.getLocalPort();
    }

    public void accept() throws IOException {
        use(server.accept());
    }

    public void use(Socket socket) throws IOException {
        socket.setTcpNoDelay(true);
        use(socket, socket.getInputStream(), socket.getOutputStream());
    }

    /** Makes a serial port appear at this path. */
    public void plugIn(Path link) throws IOException {
        Process socat = new ProcessBuilder(
                        Needs.program("socat").toString(), "-d", "-d", "pty,raw,echo=0,link=" + link, "stdio")
                .start();
        Closeable unplug = () -> {
            socat.destroy();
            socat.onExit().join();
        };
        use(unplug, socat.getInputStream(), socat.getOutputStream());
        // The link is there before socat sets the terminal up, which would undo an early opener's read time-out.
        assertThat(socat.errorReader().lines().anyMatch(line -> line.contains("starting data transfer loop")))
                .as("socat has started")
                .isTrue();
    }

    public void hangUp() throws IOException {
        connection.close();
    }

    /** From now on every byte is written by itself. */
    public void split() {
        splitting = true;
    }

    public void write(String hex) throws IOException {
        byte[] bytes = HexFormat.of().parseHex(hex.replaceAll("\\s", ""));
        int step = splitting ? 1 : bytes.length;
        for (int at = 0; at < bytes.length; at += step) {
            out.write(bytes, at, step);
            out.flush();
            Pause.until(System.nanoTime() + 200_000);
        }
    }

    public void expect(String hex) throws IOException {
        String plain = hex.replaceAll("\\s", "");
        assertThat(HexFormat.of().formatHex(in.readNBytes(plain.length() / 2))).isEqualToIgnoringCase(plain);
    }

    /** The text that comes, up to and with this ending, or until the other side hangs up. */
    public String readThrough(String ending) throws IOException {
        StringBuilder text = new StringBuilder();
        while (!text.toString().endsWith(ending)) {
            int next = in.read();
            if (next < 0) {
                break;
            }
            text.append((char) next);
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        for (Closeable each : open) {
            each.close();
        }
    }

    public static String ascii(String text) {
        return HexFormat.of().formatHex(text.getBytes(ISO_8859_1));
    }

    /** So many bytes of a number, lowest first. */
    public static String little(long value, int bytes) {
        byte[] all = ByteBuffer.allocate(8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(value)
                .array();
        return HexFormat.of().formatHex(all, 0, bytes);
    }

    public static String big(long value, int bytes) {
        return HexFormat.of().toHexDigits(value, 2 * bytes);
    }

    public static int length(String hex) {
        return hex.replaceAll("\\s", "").length() / 2;
    }

    private void use(Closeable newConnection, InputStream from, OutputStream to) {
        connection = newConnection;
        open.add(newConnection);
        in = from;
        out = to;
    }
}
