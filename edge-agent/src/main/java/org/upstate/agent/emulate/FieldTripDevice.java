package org.upstate.agent.emulate;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.device.Incoming;
import org.upstate.agent.device.Line;
import org.upstate.agent.device.Listener;
import org.upstate.core.signal.StreamInfo;

/** A FieldTrip buffer that holds the last ten seconds, for clients who read. Samples before a gap have expired. */
final class FieldTripDevice implements Device {
    private static final int FLOAT32 = 9;
    private static final int INT32 = 7;
    private static final int EVENT_BYTES = 43;

    private final StreamInfo info;
    private final int channels;
    private final int ringFrames;
    private final float[] ring;
    private final List<ByteBuffer> events = new ArrayList<>();
    private final Listener listener;
    private long oldest;
    private long samples;

    FieldTripDevice(StreamInfo info, int port) throws IOException {
        this.info = info;
        channels = info.channels().size();
        ringFrames = Device.frames(info, 10);
        ring = new float[ringFrames * channels];
        listener = Device.listen(port);
        listener.serve(this::serve);
    }

    @Override
    public String address() {
        return "fieldtrip://" + Device.at(listener);
    }

    @Override
    public int packetFrames() {
        return Device.frames(info, 0.01);
    }

    @Override
    public synchronized void send(Packet packet) {
        oldest = packet.first() > samples ? packet.first() : oldest;
        for (int frame = 0; frame < packet.frames(); frame++) {
            long sample = packet.first() + frame;
            System.arraycopy(packet.uv(), frame * channels, ring, (int) (sample % ringFrames) * channels, channels);
            if (packet.triggers()[frame] != 0) {
                ByteBuffer event = numbers(EVENT_BYTES, 0, 7, INT32, 1, sample, 0, 0, 11);
                events.add(event.put("trigger".getBytes(UTF_8)).putInt(packet.triggers()[frame]));
            }
        }
        samples = packet.first() + packet.frames();
        oldest = Math.max(oldest, samples - ringFrames);
        notifyAll();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private boolean serve(Line client) throws IOException {
        Incoming in = new Incoming(client, Integer.MAX_VALUE);
        while (in.take(2).getShort() == 1) {
            short command = in.take(2).getShort();
            ByteBuffer request = in.take(in.take(4).getInt());
            long[] asked = new long[Math.min(3, request.remaining() / Integer.BYTES)];
            for (int i = 0; i < asked.length; i++) {
                asked[i] = Integer.toUnsignedLong(request.getInt());
            }
            ByteBuffer body = answer(command, asked);
            ByteBuffer bytes = body == null ? Device.bytes(0) : body.clear();
            client.write(Device.bytes(8 + bytes.capacity())
                    .putShort((short) 1)
                    .putShort((short) ((command & 0xFF00) | (body == null ? 5 : 4)))
                    .putInt(bytes.capacity())
                    .put(bytes));
        }
        return false;
    }

    /** Null for a refusal. */
    private synchronized @Nullable ByteBuffer answer(int command, long[] asked) throws IOException {
        boolean range = asked.length == 2;
        return switch (command) {
            case 0x0201 -> header();
            case 0x0202 -> range ? data(asked[0], asked[1]) : data(oldest, samples - 1);
            case 0x0203 -> range ? events(asked[0], asked[1]) : events(0, events.size() - 1);
            case 0x0402 -> asked.length == 3 ? await(asked[0], asked[1], asked[2]) : null;
            default -> null;
        };
    }

    private ByteBuffer header() {
        byte[] names = (String.join("\0", info.labels()) + "\0").getBytes(UTF_8);
        int rateBits = Float.floatToIntBits((float) info.rateHz());
        return numbers(
                        32 + names.length,
                        channels,
                        samples,
                        events.size(),
                        rateBits,
                        FLOAT32,
                        8L + names.length,
                        1,
                        names.length)
                .put(names);
    }

    private @Nullable ByteBuffer data(long first, long last) {
        if (first < oldest || last < first || last >= samples) {
            return null;
        }
        int size = (int) (last - first + 1) * channels * Float.BYTES;
        ByteBuffer body = numbers(16 + size, channels, last - first + 1, FLOAT32, size);
        for (long value = first * channels; value < (last + 1) * channels; value++) {
            body.putFloat(ring[(int) (value % ring.length)]);
        }
        return body;
    }

    private @Nullable ByteBuffer events(long first, long last) {
        if (last < first || last >= events.size()) {
            return null;
        }
        ByteBuffer body = Device.bytes((int) (last - first + 1) * EVENT_BYTES);
        events.subList((int) first, (int) last + 1).forEach(event -> body.put(event.clear()));
        return body;
    }

    private ByteBuffer await(long knownSamples, long knownEvents, long waitMs) throws IOException {
        long untilNanos = System.nanoTime() + waitMs * 1_000_000;
        try {
            while (samples <= knownSamples && events.size() <= knownEvents && untilNanos - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, untilNanos - System.nanoTime());
            }
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
        return numbers(8, samples, events.size());
    }

    /** A buffer of this size that starts with these 32-bit numbers. */
    private static ByteBuffer numbers(int size, long... first) {
        ByteBuffer bytes = Device.bytes(size);
        for (long number : first) {
            bytes.putInt((int) number);
        }
        return bytes;
    }
}
