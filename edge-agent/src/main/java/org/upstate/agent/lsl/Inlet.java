package org.upstate.agent.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import org.upstate.agent.device.Incoming;
import org.upstate.agent.device.Line;
import org.upstate.core.Limits;

/** One connection to a stream. One thread reads it, and any may close it. */
public final class Inlet implements Closeable {
    private static final int MOST_XML_BYTES = 4 << 20;
    private static final int BUFFER_S = 360;
    private static final int HANDSHAKE_MS = 2000;

    private final Description stream;
    private final ClockSync clock;
    private final Line line;
    private final Incoming in;
    private double stampS;

    /** Synchronises the clocks, opens the feed and checks its test patterns. A silence this long is then a failure. */
    public Inlet(Found found, int timeoutMs) throws IOException {
        stream = found.description();
        clock = new ClockSync(found);
        try {
            line = Line.tcp(new InetSocketAddress(found.host(), found.dataPort()));
        } catch (IOException error) {
            clock.close();
            throw error;
        }
        in = new Incoming(line, HANDSHAKE_MS);
        try {
            subscribe(found.uid());
            checkPattern(4);
            checkPattern(2);
        } catch (IOException | RuntimeException error) {
            close();
            throw error;
        }
        in.timeoutMs(timeoutMs);
    }

    /** Asks a stream for its description with the channels. */
    public static Description describe(Found found) throws IOException {
        ByteArrayOutputStream xml = new ByteArrayOutputStream();
        try (Line line = Line.tcp(new InetSocketAddress(found.host(), found.dataPort()))) {
            line.write("LSL:fullinfo\r\n".getBytes(UTF_8));
            Incoming in = new Incoming(line, HANDSHAKE_MS);
            while (xml.size() < MOST_XML_BYTES) {
                xml.write(in.take(1).get());
            }
        } catch (EOFException end) {
            // The sender hangs up when it has said all.
        }
        Found full = new InfoXml(xml.toByteArray()).found(found.host());
        if (!full.uid().equals(found.uid())) {
            throw new IOException("the stream has started again");
        }
        return full.description();
    }

    /** Waits for a sample of numbers, and gives its stamp on the sender's clock. */
    public double next(double[] values) throws IOException {
        readStamp();
        ByteBuffer bytes = in.take((long) stream.channelCount() * stream.format().bytes);
        for (int i = 0; i < stream.channelCount(); i++) {
            values[i] = stream.format().read(bytes);
        }
        return stampS;
    }

    /** Waits for a sample of text, and gives its stamp on the sender's clock. */
    public double next(String[] values) throws IOException {
        long bytes = 0;
        readStamp();
        for (int i = 0; i < stream.channelCount(); i++) {
            int width = in.take(1).get();
            long length = switch (width) {
                case 1 -> Byte.toUnsignedInt(in.take(1).get());
                case 2 -> Short.toUnsignedInt(in.take(2).getShort());
                case 4 -> in.take(4).getInt();
                case 8 -> in.take(8).getLong();
                default -> throw new IOException("the stream is out of step");
            };
            if (length < 0 || length > Limits.WIRE_BYTES - bytes) {
                throw new IOException("a sample claims over " + Limits.WIRE_BYTES + " bytes of text");
            }
            bytes += length;
            values[i] = UTF_8.decode(in.take(length)).toString();
        }
        return stampS;
    }

    /** Whether a whole sample of numbers can be had without waiting. */
    public boolean hasWaiting() throws IOException {
        int bytes = 1 + stream.channelCount() * stream.format().bytes;
        if (in.waiting() < bytes) {
            return false;
        }
        ByteBuffer waiting = in.atLeast(1);
        return waiting.get(waiting.position()) != Wire.STAMPED || in.waiting() >= bytes + Double.BYTES;
    }

    /** When the newest bytes arrived, on {@link System#nanoTime}'s clock. */
    public long arrivalNanos() {
        return in.arrivalNanos();
    }

    /** A stamp in seconds of {@link System#nanoTime}; NaN while the sender answers no time probes. */
    public double localS(double senderS) {
        return senderS - clock.offsetS();
    }

    @Override
    public void close() throws IOException {
        clock.close();
        line.close();
    }

    private void subscribe(String uid) throws IOException {
        long bufferSamples = Math.round(BUFFER_S * Math.min(1e5, Math.max(100, stream.rateHz())));
        line.write(String.join(
                        "\r\n",
                        "LSL:streamfeed/110 " + uid,
                        "Native-Byte-Order: 1234",
                        "Endian-Performance: 0",
                        "Has-IEEE754-Floats: 1",
                        "Supports-Subnormals: 1",
                        "Data-Protocol-Version: 110",
                        "Max-Buffer-Length: " + bufferSamples,
                        "Max-Chunk-Length: 1",
                        "\r\n")
                .getBytes(UTF_8));
        // A refusal has no line ending, so its code is read by length.
        String status = UTF_8.decode(in.take("LSL/110 200".length())).toString();
        if (!status.matches("LSL/\\d{3} 200")) {
            throw new IOException(
                    status.endsWith("404") ? "the stream has started again" : "the sender refuses protocol 1.10");
        }
        Wire.line(in);
        Map<String, String> headers = Wire.headers(in);
        if (!"110".equals(headers.get("data-protocol-version"))) {
            throw new IOException("the sender speaks only protocol 1.00, which is another encoding");
        }
        in.atLeast(0).order("4321".equals(headers.get("byte-order")) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    private void checkPattern(int n) throws IOException {
        boolean text = stream.format() == Format.STRING;
        String[] texts = new String[stream.channelCount()];
        double[] numbers = new double[stream.channelCount()];
        boolean right = (text ? next(texts) : next(numbers)) == Format.PATTERN_STAMP;
        for (int i = 0; i < stream.channelCount(); i++) {
            long expected = stream.format().pattern(i, n);
            right &= text ? texts[i].equals(Long.toString(expected)) : numbers[i] == (double) expected;
        }
        if (!right) {
            throw new IOException("the sender's test pattern is wrong, so its numbers would be misread");
        }
    }

    private void readStamp() throws IOException {
        int tag = in.take(1).get();
        if (tag == Wire.STAMPED) {
            stampS = in.take(Double.BYTES).getDouble();
        } else if (tag != Wire.UNSTAMPED) {
            throw new IOException("the stream is out of step");
        } else if (stream.rateHz() > 0) {
            stampS += 1 / stream.rateHz();
        }
    }
}
