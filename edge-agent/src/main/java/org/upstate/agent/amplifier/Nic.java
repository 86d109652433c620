package org.upstate.agent.amplifier;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.upstate.agent.device.Address;
import org.upstate.agent.device.Incoming;
import org.upstate.agent.device.Line;
import org.upstate.agent.source.Source;
import org.upstate.core.signal.StreamInfo.Channel;

/** Neuroelectrics NIC's binary stream: a 32-bit value for each channel, then perhaps a marker and a time stamp. */
final class Nic implements Driver {
    private static final int FRAMES_TO_VERIFY = 50;
    /** Bytes in the wrong order or place give steps of about 2^30; no lead moves by this much in one sample. */
    private static final long WILD_STEP = 1 << 26;

    private static final double WILD_STAMP_STEP_S = 3600;

    private final Address address;
    private final InetSocketAddress endpoint;
    private final List<Channel> channels;
    private final double rateHz;
    private final double unitUv;
    private final ByteOrder order;
    private final boolean hasMarker;
    private final double stampUnitS;
    private final int frameBytes;

    Nic(Address address) {
        this.address = address;
        endpoint = address.endpoint(1234);
        address.require("channels", "how many the device has: 8, 20 or 32");
        int count = address.whole("channels", 0, 1, Labels.MOST_CHANNELS);
        channels = Labels.apply(address, Labels.numbered(count, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        rateHz = address.positive("rate", 500, "Hz");
        unitUv = Units.microvolts(address, "nV");
        order = address.choice("order", "little", "big").equals("big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        hasMarker = address.flag("marker", false);
        stampUnitS = switch (address.choice("stamp", "no", "ms", "us")) {
            case "ms" -> 1e-3;
            case "us" -> 1e-6;
            default -> 0;
        };
        frameBytes = Integer.BYTES * (count + (hasMarker ? 1 : 0)) + (stampUnitS > 0 ? Long.BYTES : 0);
    }

    @Override
    public String advice() {
        return "is NIC streaming, with its TCP server switched on?";
    }

    @Override
    public void stream(Feed feed) throws IOException {
        Incoming in = new Incoming(feed.own(Line.tcp(endpoint)), feed.timeoutMs());
        ByteBuffer first = in.atLeast((long) FRAMES_TO_VERIFY * frameBytes).order(order);
        if (isWild(first.slice().order(order), FRAMES_TO_VERIFY)) {
            throw address.bad("the values jump wildly; compare channels, marker and stamp with NIC's settings,"
                    + " or try order=" + (order.equals(ByteOrder.BIG_ENDIAN) ? "little" : "big"));
        }
        feed.describe(rateHz, channels, Feed.UNCOUNTED);
        Stamps stamps = new Stamps(rateHz);
        // The last two frames, between which a slip of some bytes shows at once.
        ByteBuffer recent = ByteBuffer.allocate(2 * frameBytes).order(order);
        recent.put(frameBytes, first, first.position(), frameBytes);
        while (true) {
            ByteBuffer frame = in.take(frameBytes);
            recent.put(0, recent.array(), frameBytes, frameBytes).put(frameBytes, frame, 0, frameBytes);
            if (isWild(recent, 2)) {
                throw new IOException("the stream is out of step");
            }
            decode(frame, stamps, in.arrivalNanos(), feed);
        }
    }

    private void decode(ByteBuffer frame, Stamps stamps, long arrivalNanos, Feed feed) {
        float[] uv = new float[channels.size()];
        for (int c = 0; c < uv.length; c++) {
            uv[c] = (float) (frame.getInt() * unitUv);
        }
        int marker = hasMarker ? frame.getInt() : 0;
        if (marker != 0) {
            feed.mark(0, "Stimulus", Source.Mark.trigger(marker));
        }
        if (stampUnitS > 0) {
            feed.lost(stamps.lostBefore(frame.getLong() * stampUnitS));
        }
        feed.samples(uv, arrivalNanos);
    }

    /** Whether most values leap from each frame to the next, or any stamp does. A loose lead alone does not. */
    private boolean isWild(ByteBuffer bytes, int frames) {
        int wild = 0;
        for (int at = frameBytes; at < frames * frameBytes; at += frameBytes) {
            for (int c = 0; c < channels.size(); c++) {
                long step = (long) bytes.getInt(at + 4 * c) - bytes.getInt(at - frameBytes + 4 * c);
                wild += Math.abs(step) > WILD_STEP ? 1 : 0;
            }
            if (stampUnitS > 0) {
                double step =
                        (double) bytes.getLong(at + frameBytes - Long.BYTES) - (double) bytes.getLong(at - Long.BYTES);
                if (Math.abs(step) * stampUnitS > WILD_STAMP_STEP_S) {
                    return true;
                }
            }
        }
        return 2 * wild > (frames - 1) * channels.size();
    }
}
