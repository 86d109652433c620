package org.upstate.agent.emulate;

import static java.util.stream.Collectors.joining;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.upstate.agent.device.Listener;
import org.upstate.core.BadInputException;
import org.upstate.core.signal.StreamInfo;

/** The sending side of one amplifier's protocol. */
interface Device extends Closeable {
    InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    /**
     * Frames that leave together.
     *
     * @param first the number of the first, which is a multiple of {@link #packetFrames}
     * @param triggers a code for each frame, or 0
     * @param lastNanos when the last was taken
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and used once.
    record Packet(long first, float[] uv, int[] triggers, long lastNanos) {
        int frames() {
            return triggers.length;
        }

        int channels() {
            return uv.length / triggers.length;
        }
    }

    /** What to give {@code --source}. */
    String address();

    int packetFrames();

    /** Never waits for a client. */
    void send(Packet packet);

    static Listener listen(int port) throws IOException {
        try {
            return new Listener(new InetSocketAddress(LOOPBACK, port));
        } catch (BindException taken) {
            throw new BadInputException("port " + port + " is taken; give another, or 0 for any", taken);
        }
    }

    /** The host and port of an address. */
    static String at(Listener listener) {
        return LOOPBACK.getHostAddress() + ":" + listener.port();
    }

    static ByteBuffer bytes(int count) {
        return ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The frames in about this much time. */
    static int frames(StreamInfo info, double seconds) {
        return (int) Math.max(1, Math.round(info.rateHz() * seconds));
    }

    /** A value in steps of this size, held to 24 bits. */
    static int int24(double uv, double stepUv) {
        return (int) Math.max(-(1 << 23), Math.min((1 << 23) - 1, Math.round(uv / stepUv)));
    }

    /** The settings that tell a driver what the wire does not. */
    static String shape(StreamInfo info, int moreChannels) {
        return "rate=" + BigDecimal.valueOf(info.rateHz()).stripTrailingZeros().toPlainString() + "&channels="
                + (info.channels().size() + moreChannels) + "&" + labels(info);
    }

    static String labels(StreamInfo info) {
        return info.labels().stream()
                .map(label -> label.replaceAll("[,:]", "_")
                        .replace("%", "%25")
                        .replace("&", "%26")
                        .replace("'", "%27")
                        .replace(" ", "%20"))
                .collect(joining(",", "labels=", ""));
    }
}
