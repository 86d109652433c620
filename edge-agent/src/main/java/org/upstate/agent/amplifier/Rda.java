package org.upstate.agent.amplifier;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.upstate.agent.device.Address;
import org.upstate.agent.device.Incoming;
import org.upstate.agent.device.Line;
import org.upstate.core.signal.StreamInfo.Channel;

/** Brain Products' Remote Data Access. Every message starts with a GUID, its size and its type. */
final class Rda implements Driver {
    private static final ByteBuffer GUID = ByteBuffer.wrap(HexFormat.of().parseHex("8E45584396C9864CAF4A98BBF6C91450"));
    private static final int HEADER_BYTES = 24;
    private static final int START = 1;
    private static final int SHORTS = 2;
    private static final int STOP = 3;
    private static final int FLOATS = 4;
    private static final int KEEP_ALIVE = 10_000;
    private static final String IDLE = "Recorder answers but sends no EEG; start monitoring";
    private static final int GREETING_MS = 500;
    /** A stopped Recorder may say nothing at all, but so does one whose cable is out. */
    private static final int STOPPED_TIMEOUT_MS = 30_000;

    private final Address address;
    private final InetSocketAddress endpoint;
    private final Charset codePage;
    private double[] resolutionsUv = {};
    private long lastBlock;

    Rda(Address address) {
        this.address = address;
        endpoint = address.endpoint(51_244);
        Labels.allow(address);
        try {
            codePage = Charset.forName(address.text("codepage", "windows-1252"));
        } catch (IllegalArgumentException unknown) {
            throw address.cannotBe("codepage", "a character set, such as windows-1252 or UTF-8");
        }
    }

    @Override
    public String advice() {
        return "is Recorder running, with Remote Data Access switched on in its preferences?";
    }

    @Override
    public void stream(Feed feed) throws IOException {
        Incoming in = new Incoming(feed.own(Line.tcp(endpoint)), GREETING_MS);
        try {
            in.atLeast(1);
        } catch (InterruptedIOException silence) {
            feed.interrupted(IDLE);
        }
        boolean running = false;
        long heardNanos = 0;
        while (true) {
            in.timeoutMs(running ? feed.timeoutMs() : STOPPED_TIMEOUT_MS);
            if (!in.take(GUID.capacity()).equals(GUID)) {
                throw new IOException("what comes is not Remote Data Access");
            }
            in.timeoutMs(feed.timeoutMs());
            int size = in.take(4).getInt();
            int type = in.take(4).getInt();
            ByteBuffer body = in.take((long) size - HEADER_BYTES);
            if (type == START) {
                start(body, feed);
                running = true;
                heardNanos = in.arrivalNanos();
            } else if (type == STOP || (type == KEEP_ALIVE && !running)) {
                feed.interrupted(IDLE);
                running = false;
            } else if (running && (type == SHORTS || type == FLOATS)) {
                heardNanos = in.arrivalNanos();
                data(body, type == FLOATS, heardNanos, feed);
            } else if (running && in.arrivalNanos() - heardNanos > feed.timeoutMs() * 1_000_000L) {
                throw new IOException("Recorder answers but its EEG has stopped");
            }
        }
    }

    private void start(ByteBuffer body, Feed feed) throws IOException {
        int count = body.getInt();
        if (count < 1 || count > Labels.MOST_CHANNELS) {
            throw new IOException("Recorder claims " + count + " channels");
        }
        double rateHz = 1e6 / body.getDouble();
        resolutionsUv = new double[count];
        for (int i = 0; i < count; i++) {
            resolutionsUv[i] = body.getDouble();
        }
        List<Channel> channels = new ArrayList<>();
        for (double resolutionUv : resolutionsUv) {
            // Which messages will follow is not yet known, but the 16-bit ones have a port of their own.
            double limitUv =
                    endpoint.getPort() == 51_234 ? Short.MAX_VALUE * Math.abs(resolutionUv) : Double.POSITIVE_INFINITY;
            channels.add(new Channel(Bytes.text(body, codePage), -limitUv, limitUv));
        }
        feed.describe(rateHz, Labels.apply(address, channels), Feed.COUNTED);
        lastBlock = -1;
    }

    private void data(ByteBuffer body, boolean floats, long arrivalNanos, Feed feed) throws IOException {
        long block = Integer.toUnsignedLong(body.getInt());
        long frames = Integer.toUnsignedLong(body.getInt());
        int markers = body.getInt();
        long bytes = frames * resolutionsUv.length * (floats ? Float.BYTES : Short.BYTES);
        if (bytes > body.remaining()) {
            throw new IOException("a block of " + frames + " samples does not fit its message");
        }
        if (lastBlock >= 0 && block <= lastBlock) {
            feed.interrupted("Recorder has started again");
        } else if (lastBlock >= 0) {
            feed.lost((block - lastBlock - 1) * frames);
        }
        lastBlock = block;
        float[] uv = new float[(int) frames * resolutionsUv.length];
        for (int i = 0; i < uv.length; i++) {
            uv[i] = (float) ((floats ? body.getFloat() : body.getShort()) * resolutionsUv[i % resolutionsUv.length]);
        }
        for (int i = 0; i < markers; i++) {
            ByteBuffer marker = Bytes.take(body, body.getInt(body.position()));
            int position = marker.getInt(4);
            Bytes.take(marker, 16);
            feed.mark(position, Bytes.text(marker, codePage), Bytes.text(marker, codePage));
        }
        feed.samples(uv, arrivalNanos);
    }
}
