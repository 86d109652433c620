package org.upstate.agent.amplifier;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.upstate.agent.device.Incoming;

/**
 * Finds a Cyton's 33-byte packets in its bytes. They have no checksum and their start byte also occurs in data, so after
 * any surprise it takes several packets in a row, with counters in order, to be believed again.
 */
final class CytonPackets {
    private static final int BYTES = 33;
    private static final byte START = (byte) 0xA0;
    private static final int PACKETS_TO_LOCK = 3;
    private static final int CHANNELS = 8;

    private final Incoming in;
    private final boolean daisy;
    private final double stepUv;
    private final Feed feed;
    /** The counter of the last packet, without its wrapping. */
    private long counter = -1;

    private long lastFrame = -1;
    private float[] frame = {};

    CytonPackets(Incoming in, boolean daisy, double stepUv, Feed feed) {
        this.in = in;
        this.daisy = daisy;
        this.stepUv = stepUv;
        this.feed = feed;
    }

    void read() throws IOException {
        while (true) {
            lockOn();
            do {
                decode(in.take(BYTES));
            } while (isPacket(in.atLeast(BYTES), 0, (int) counter + 1));
        }
    }

    private void lockOn() throws IOException {
        long untilNanos = System.nanoTime() + feed.timeoutMs() * 1_000_000L;
        while (true) {
            ByteBuffer bytes = in.atLeast(PACKETS_TO_LOCK * BYTES);
            int agreeing = 0;
            while (agreeing < PACKETS_TO_LOCK
                    && isPacket(bytes, agreeing, bytes.get(bytes.position() + 1) + agreeing)) {
                agreeing++;
            }
            if (agreeing == PACKETS_TO_LOCK) {
                return;
            }
            if (in.arrivalNanos() - untilNanos > 0) {
                throw new IOException("what comes is not a Cyton's packets");
            }
            in.take(1);
        }
    }

    /** The next packet's start byte is checked too when it is there already, but never waited for. */
    private static boolean isPacket(ByteBuffer bytes, int index, int expectedCounter) {
        int at = bytes.position() + index * BYTES;
        return bytes.get(at) == START
                && bytes.get(at + 1) == (byte) expectedCounter
                && (bytes.get(at + BYTES - 1) & 0xF0) == 0xC0
                && (at + BYTES == bytes.limit() || bytes.get(at + BYTES) == START);
    }

    private void decode(ByteBuffer packet) {
        int lost = (int) ((packet.get(1) - counter - 1) & 0xFF);
        counter += lost + 1;
        if (!daisy) {
            frame = new float[CHANNELS];
            fill(packet, 0);
            deliver(counter);
        } else if (counter % 2 == 1) {
            frame = new float[2 * CHANNELS];
            fill(packet, 0);
        } else if (lost == 0 && counter > 0) {
            fill(packet, CHANNELS);
            deliver(counter / 2);
        }
    }

    private void fill(ByteBuffer packet, int offset) {
        for (int c = 0; c < CHANNELS; c++) {
            int at = 2 + 3 * c;
            frame[offset + c] = (float) (Bytes.int24(packet.get(at), packet.get(at + 1), packet.get(at + 2)) * stepUv);
        }
    }

    private void deliver(long number) {
        if (lastFrame >= 0) {
            feed.lost(number - lastFrame - 1);
        }
        lastFrame = number;
        feed.samples(frame, in.arrivalNanos());
    }
}
