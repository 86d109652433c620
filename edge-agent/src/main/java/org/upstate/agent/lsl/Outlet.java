package org.upstate.agent.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.MulticastSocket;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.upstate.agent.device.Daemon;
import org.upstate.agent.device.Incoming;
import org.upstate.agent.device.Line;
import org.upstate.agent.device.Listener;

/** Offers a stream of floats or of text. It speaks only when it is asked, and its clock is {@link System#nanoTime}. */
public final class Outlet implements Closeable {
    /** As a port: the first free one of LSL's own, where searches look. */
    public static final int USUAL_PORTS = -1;

    private static final int REQUEST_MS = 5000;
    private static final Pattern QUERY = Pattern.compile("LSL:shortinfo\\r?\\n(.*)\\r?\\n(\\d{1,5}) (\\S+)\\s*");
    private static final Pattern PROBE = Pattern.compile("LSL:timedata\\r?\\n(-?\\d+ \\S+)\\s*");
    private static final Pattern FEED = Pattern.compile("LSL:streamfeed/(\\d{3})(?: (\\S+))?");

    private interface Binder<T> {
        T bind(InetSocketAddress at) throws IOException;
    }

    private final List<Closeable> sockets = new ArrayList<>();
    private final Description stream;
    private final Listener listener;
    private final Found self;
    private final String shortXml;
    private final String fullXml;
    private final InfoXml info;

    /**
     * Starts answering.
     *
     * @param bind loopback keeps the stream on this computer. Only the wildcard address hears multicast searches
     * @param port the service port; 0 for any free one, or {@link #USUAL_PORTS}
     */
    public Outlet(Description stream, String session, InetAddress bind, int port) throws IOException {
        this.stream = stream;
        try {
            listener = bind(bind, port == USUAL_PORTS ? port : 0, Listener::new);
            DatagramSocket service = bind(bind, port, DatagramSocket::new);
            self = new Found(stream, UUID.randomUUID().toString(), bind, listener.port(), service.getLocalPort());
            double createdS = Wire.seconds(System.nanoTime());
            shortXml = InfoXml.write(self, session, createdS, false);
            fullXml = InfoXml.write(self, session, createdS, true);
            info = new InfoXml(fullXml.getBytes(UTF_8));
            listener.serve(this::greet);
            Daemon.start("LSL service", () -> answer(service));
            if (port == USUAL_PORTS) {
                hearSearches(bind);
            }
        } catch (IOException error) {
            close();
            throw error;
        }
    }

    public int servicePort() {
        return self.servicePort();
    }

    /** How many inlets are connected. */
    public int inlets() {
        return listener.listeners();
    }

    /** Sends one sample of a stream of one text channel. */
    public void push(String text, long nanos) {
        listener.broadcast(textSample(Wire.seconds(nanos), text));
    }

    /** Sends frames of a stream of floats, the last of which was taken at this time. Only the first gets a stamp. */
    public void push(float[] frames, long lastNanos) {
        int count = frames.length / stream.channelCount();
        listener.broadcast(floatSamples(Wire.seconds(lastNanos) - (count - 1) / stream.rateHz(), frames));
    }

    @Override
    public void close() throws IOException {
        for (Closeable socket : sockets) {
            socket.close();
        }
    }

    private <T extends Closeable> T bind(InetAddress address, int port, Binder<T> binder) throws IOException {
        for (int next = port == USUAL_PORTS ? Wire.FIRST_PORT : port; ; next++) {
            try {
                T bound = binder.bind(new InetSocketAddress(address, next));
                sockets.add(bound);
                return bound;
            } catch (BindException taken) {
                if (port != USUAL_PORTS || next == Wire.LAST_PORT) {
                    throw new IOException(
                            "cannot listen at " + address.getHostAddress() + ": " + taken.getMessage(), taken);
                }
            }
        }
    }

    /** Every outlet of a computer shares the port on which searches arrive. */
    private void hearSearches(InetAddress bind) throws IOException {
        MulticastSocket socket = bind(bind, Wire.SEARCH_PORT, MulticastSocket::new);
        if (bind.isAnyLocalAddress()) {
            for (NetworkInterface card : NetworkInterface.networkInterfaces().toList()) {
                for (String group : Wire.GROUPS) {
                    try {
                        socket.joinGroup(new InetSocketAddress(group, 0), card);
                    } catch (IOException unable) {
                        // Not every interface carries multicast; broadcasts and direct queries still arrive.
                    }
                }
            }
        }
        Daemon.start("LSL search", () -> answer(socket));
    }

    private void answer(DatagramSocket socket) {
        while (!socket.isClosed()) {
            try {
                DatagramPacket packet = Wire.receive(socket);
                String received = Wire.text(Wire.seconds(System.nanoTime()));
                String text = Wire.textOf(packet);
                Matcher probe = PROBE.matcher(text);
                Matcher query = QUERY.matcher(text);
                if (probe.matches()) {
                    String sent = Wire.text(Wire.seconds(System.nanoTime()));
                    Wire.send(socket, " " + probe.group(1) + " " + received + " " + sent, packet.getSocketAddress());
                } else if (query.matches() && info.matches(query.group(1))) {
                    InetSocketAddress to = new InetSocketAddress(packet.getAddress(), Integer.parseInt(query.group(2)));
                    Wire.send(socket, query.group(3) + "\r\n" + shortXml, to);
                }
            } catch (IOException | IllegalArgumentException unanswerable) {
                // One asker's fault must not silence the stream for the others.
            }
        }
    }

    private boolean greet(Line client) throws IOException {
        Incoming in = new Incoming(client, REQUEST_MS);
        String request = Wire.line(in);
        Matcher feed = FEED.matcher(request);
        if (request.equals("LSL:fullinfo")) {
            client.write(fullXml.getBytes(UTF_8));
        } else if (request.equals("LSL:shortinfo") && info.matches(Wire.line(in))) {
            client.write(shortXml.getBytes(UTF_8));
        } else if (feed.matches()) {
            Map<String, String> headers = Wire.headers(in);
            int version = Integer.parseInt(feed.group(1));
            if (version < 110 || version >= 200 || "0".equals(headers.get("has-ieee754-floats"))) {
                client.write("LSL/110 505 Version not supported".getBytes(UTF_8));
            } else if (feed.group(2) != null && !feed.group(2).equals(self.uid())) {
                client.write("LSL/110 404 Not found".getBytes(UTF_8));
            } else {
                client.write(("LSL/110 200 OK\r\nUID: " + self.uid() + "\r\nByte-Order: 1234\r\n"
                                + "Suppress-Subnormals: 0\r\nData-Protocol-Version: 110\r\n\r\n")
                        .getBytes(UTF_8));
                client.write(pattern(4));
                client.write(pattern(2));
                return true;
            }
        }
        return false;
    }

    private ByteBuffer pattern(int n) {
        if (stream.format() == Format.STRING) {
            return textSample(Format.PATTERN_STAMP, Long.toString(Format.STRING.pattern(0, n)));
        }
        float[] frame = new float[stream.channelCount()];
        for (int i = 0; i < frame.length; i++) {
            frame[i] = (float) Format.FLOAT32.pattern(i, n);
        }
        return floatSamples(Format.PATTERN_STAMP, frame);
    }

    private static ByteBuffer textSample(double stampS, String text) {
        byte[] utf8 = text.getBytes(UTF_8);
        boolean brief = utf8.length <= 0xFF;
        ByteBuffer bytes = stamped(stampS, (brief ? 2 : 5) + utf8.length);
        if (brief) {
            bytes.put((byte) 1).put((byte) utf8.length);
        } else {
            bytes.put((byte) 4).putInt(utf8.length);
        }
        return bytes.put(utf8);
    }

    private ByteBuffer floatSamples(double firstS, float[] frames) {
        int channels = stream.channelCount();
        ByteBuffer bytes = stamped(firstS, frames.length * Float.BYTES + frames.length / channels - 1);
        for (int i = 0; i < frames.length; i++) {
            if (i > 0 && i % channels == 0) {
                bytes.put((byte) Wire.UNSTAMPED);
            }
            bytes.putFloat(frames[i]);
        }
        return bytes;
    }

    private static ByteBuffer stamped(double stampS, int moreBytes) {
        return ByteBuffer.allocate(1 + Double.BYTES + moreBytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) Wire.STAMPED)
                .putDouble(stampS);
    }
}
