package org.upstate.agent.amplifier;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.device.Address;
import org.upstate.agent.device.Incoming;
import org.upstate.agent.device.Line;
import org.upstate.core.Limits;
import org.upstate.core.signal.StreamInfo.Channel;

/** A client of the FieldTrip buffer, which starts at the newest sample and asks for each that follows. */
final class FieldTrip implements Driver {
    private static final int GET_HEADER = 0x0201;
    private static final int GET_DATA = 0x0202;
    private static final int GET_EVENTS = 0x0203;
    private static final int WAIT = 0x0402;
    private static final int NAMES_CHUNK = 1;
    private static final int RESOLUTIONS_CHUNK = 3;
    private static final int WAIT_MS = 50;
    private static final int MOST_VALUES = 1 << 18;

    private final Address address;
    private final InetSocketAddress endpoint;
    private final double unitUv;

    FieldTrip(Address address) {
        this.address = address;
        endpoint = address.endpoint(1972);
        unitUv = Units.microvolts(address, "uV");
        Labels.allow(address);
    }

    @Override
    public String advice() {
        return "is the buffer running on this port?";
    }

    @Override
    public void stream(Feed feed) throws IOException {
        Line line = feed.own(Line.tcp(endpoint));
        new Session(line, new Incoming(line, feed.timeoutMs() + WAIT_MS), feed).run();
    }

    /** One value of a FieldTrip data type. */
    private static double number(ByteBuffer from, int type) throws IOException {
        return switch (type) {
            case 1 -> Byte.toUnsignedInt(from.get());
            case 2 -> Short.toUnsignedInt(from.getShort());
            case 3 -> (double) Integer.toUnsignedLong(from.getInt());
            case 4 -> Double.parseDouble(Long.toUnsignedString(from.getLong()));
            case 5 -> from.get();
            case 6 -> from.getShort();
            case 7 -> from.getInt();
            case 8 -> (double) from.getLong();
            case 9 -> from.getFloat();
            case 10 -> from.getDouble();
            default -> throw new IOException("the buffer holds the unknown data type " + type);
        };
    }

    /** An event's type or value, which is text or numbers. */
    private static String text(ByteBuffer from, int type, int count) throws IOException {
        if (type == 0) {
            return Bytes.text(Bytes.take(from, count), UTF_8);
        }
        if (count > Limits.COLUMNS) {
            throw new IOException("an event claims " + count + " values; allowed: at most " + Limits.COLUMNS);
        }
        List<String> numbers = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double value = number(from, type);
            numbers.add(
                    Double.isFinite(value)
                            ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                            : Double.toString(value));
        }
        return String.join(" ", numbers);
    }

    private final class Session {
        private final Line line;
        private final Incoming in;
        private final Feed feed;
        private double[] scalesUv = {};
        private long nextSample;
        private long nextEvent;

        Session(Line line, Incoming in, Feed feed) {
            this.line = line;
            this.in = in;
            this.feed = feed;
        }

        void run() throws IOException {
            readHeader();
            long heardNanos = System.nanoTime();
            while (true) {
                ByteBuffer counts = ask(WAIT, nextSample, -1, WAIT_MS);
                long samples = counts == null ? -1 : Integer.toUnsignedLong(counts.getInt());
                if (counts == null || samples < nextSample) {
                    throw new IOException("the buffer has started again");
                }
                if (samples > nextSample) {
                    heardNanos = in.arrivalNanos();
                    readSamples(samples, Integer.toUnsignedLong(counts.getInt()), heardNanos);
                } else if (in.arrivalNanos() - heardNanos > feed.timeoutMs() * 1_000_000L) {
                    throw new IOException("the buffer answers but gets no samples");
                }
            }
        }

        private void readHeader() throws IOException {
            ByteBuffer header = ask(GET_HEADER);
            if (header == null) {
                throw new IOException("the buffer has no header yet; start the acquisition");
            }
            int count = header.getInt();
            if (count < 1 || count > Labels.MOST_CHANNELS) {
                throw new IOException("the buffer claims " + count + " channels");
            }
            nextSample = Integer.toUnsignedLong(header.getInt());
            nextEvent = Integer.toUnsignedLong(header.getInt());
            double rateHz = header.getFloat();
            Bytes.take(header, 2 * Integer.BYTES);
            scalesUv = new double[count];
            Arrays.fill(scalesUv, unitUv);
            List<Channel> channels =
                    new ArrayList<>(Labels.numbered(count, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
            while (header.hasRemaining()) {
                int type = header.getInt();
                ByteBuffer chunk = Bytes.take(header, header.getInt());
                for (int i = 0; i < count; i++) {
                    if (type == NAMES_CHUNK) {
                        channels.set(i, Channel.named(Bytes.text(chunk, UTF_8)));
                    } else if (type == RESOLUTIONS_CHUNK) {
                        scalesUv[i] = unitUv * chunk.getDouble();
                    }
                }
            }
            feed.describe(rateHz, Labels.apply(address, channels), Feed.COUNTED);
        }

        private void readSamples(long samples, long events, long arrivalNanos) throws IOException {
            long end = Math.min(samples, nextSample + MOST_VALUES / scalesUv.length);
            ByteBuffer data = ask(GET_DATA, nextSample, end - 1);
            if (data == null) {
                // They have expired from the ring.
                feed.lost(end - nextSample);
            } else {
                if (data.getInt() != scalesUv.length || data.getInt() != end - nextSample) {
                    throw new IOException("the buffer's data no longer fit its header");
                }
                int type = data.getInt();
                Bytes.take(data, Integer.BYTES);
                float[] uv = new float[(int) (end - nextSample) * scalesUv.length];
                for (int i = 0; i < uv.length; i++) {
                    uv[i] = (float) (number(data, type) * scalesUv[i % scalesUv.length]);
                }
                readEvents(events);
                feed.samples(uv, arrivalNanos);
            }
            nextSample = end;
        }

        private void readEvents(long events) throws IOException {
            ByteBuffer all = events > nextEvent ? ask(GET_EVENTS, nextEvent, events - 1) : null;
            nextEvent = events;
            while (all != null && all.hasRemaining()) {
                ByteBuffer head = Bytes.take(all, 8 * Integer.BYTES);
                ByteBuffer body = Bytes.take(all, head.getInt(28));
                String type = text(body, head.getInt(0), head.getInt(4));
                String value = text(body, head.getInt(8), head.getInt(12));
                int sample = head.getInt(16);
                // A negative sample is how a writer says "now".
                feed.mark(sample < 0 ? 0 : sample - nextSample, type, value);
            }
        }

        /** The reply's body, or null if the buffer refused. */
        private @Nullable ByteBuffer ask(int command, long... numbers) throws IOException {
            ByteBuffer request = ByteBuffer.allocate(8 + 4 * numbers.length).order(ByteOrder.LITTLE_ENDIAN);
            request.putShort((short) 1).putShort((short) command).putInt(4 * numbers.length);
            Arrays.stream(numbers).forEach(number -> request.putInt((int) number));
            line.write(request.array());

            ByteBuffer head = in.take(8);
            int outcome = head.getShort(2) - (command & 0xFF00);
            if (head.getShort(0) != 1 || (outcome != 4 && outcome != 5)) {
                throw new IOException("what answers is no FieldTrip buffer");
            }
            ByteBuffer body = in.take(head.getInt(4));
            return outcome == 4 ? body : null;
        }
    }
}
