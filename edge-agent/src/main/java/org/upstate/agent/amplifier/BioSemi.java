package org.upstate.agent.amplifier;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.upstate.agent.device.Address;
import org.upstate.agent.device.Incoming;
import org.upstate.agent.device.Line;
import org.upstate.agent.source.Source;

/** ActiView's TCP stream: bare 24-bit values, of which only the status channel can show that we read them rightly. */
final class BioSemi implements Driver {
    private static final int FULL_SCALE = (1 << 23) - 1;
    private static final int CMS_IN_RANGE = 1 << 20;
    private static final int BATTERY_LOW = 1 << 22;
    /** The speed mode and the model, which never change. */
    private static final int STEADY_BITS = 0b1010_1110 << 16;

    private static final int FRAMES_TO_VERIFY = 32;

    private final Address address;
    private final InetSocketAddress endpoint;
    private final double rateHz;
    private final int channels;
    private final boolean hasStatus;
    private final int frameBytes;
    private final double stepUv;
    private final int triggerMask;
    private final Reference reference;
    private int lastTrigger;

    BioSemi(Address address) {
        this.address = address;
        endpoint = address.endpoint(0);
        address.require("rate", "the samples a second that ActiView sends, after its decimation");
        rateHz = address.positive("rate", 0, "Hz");
        address.require("channels", "how many ActiView sends, not counting the status channel");
        channels = address.whole("channels", 0, 1, Labels.MOST_CHANNELS);
        hasStatus = address.flag("status", true);
        frameBytes = 3 * (channels + (hasStatus ? 1 : 0));
        stepUv = address.positive("step", 1.0 / 32, "uV");
        triggerMask = address.whole("triggers", 0xFF, 0, 0xFFFF);
        reference = new Reference(
                address, Labels.apply(address, Labels.numbered(channels, -FULL_SCALE * stepUv, FULL_SCALE * stepUv)));
    }

    @Override
    public String advice() {
        return "is ActiView started, with its TCP server on this port?";
    }

    @Override
    public void stream(Feed feed) throws IOException {
        Incoming in = new Incoming(feed.own(Line.tcp(endpoint)), feed.timeoutMs());
        ByteBuffer first = in.atLeast((long) FRAMES_TO_VERIFY * frameBytes);
        int steady = status(first.slice(), 0) & STEADY_BITS;
        if (!hasStatus) {
            feed.notice("without the status channel, nothing shows a wrong channel count or CMS out of range");
        } else if (!isSteady(first.slice(), FRAMES_TO_VERIFY, steady)) {
            throw address.bad("what comes is not " + channels + " channels and a status channel;"
                    + " compare channels and status with ActiView's TCP tab");
        }
        feed.describe(rateHz, reference.channels(), Feed.UNCOUNTED);
        lastTrigger = status(first.slice(), 0) & triggerMask;
        while (true) {
            int frames = in.atLeast(frameBytes).remaining() / frameBytes;
            ByteBuffer bytes = in.take((long) frames * frameBytes);
            if (hasStatus && !isSteady(bytes, frames, steady)) {
                throw new IOException("the stream is out of step");
            }
            decode(bytes, frames, in.arrivalNanos(), feed);
        }
    }

    private void decode(ByteBuffer bytes, int frames, long arrivalNanos, Feed feed) {
        int width = reference.channels().size();
        float[] uv = new float[frames * width];
        double[] frame = new double[channels];
        boolean referenceSound = true;
        boolean cmsInRange = true;
        for (int f = 0; f < frames; f++) {
            for (int c = 0; c < channels; c++) {
                frame[c] = value(bytes, f * frameBytes + 3 * c) * stepUv;
            }
            referenceSound &= reference.apply(frame, uv, f * width);
            if (hasStatus) {
                int status = status(bytes, f);
                cmsInRange &= (status & CMS_IN_RANGE) != 0;
                feed.warn((status & BATTERY_LOW) == 0 ? null : "the battery is low");
                int trigger = status & triggerMask;
                if (trigger != lastTrigger && trigger != 0) {
                    feed.mark(f, "Stimulus", Source.Mark.trigger(trigger));
                }
                lastTrigger = trigger;
            }
        }
        feed.doubt(!cmsInRange ? "CMS is out of range" : referenceSound ? null : "a reference channel is clipped");
        feed.samples(uv, arrivalNanos);
    }

    private boolean isSteady(ByteBuffer bytes, int frames, int steady) {
        for (int f = 0; f < frames; f++) {
            if ((status(bytes, f) & STEADY_BITS) != steady) {
                return false;
            }
        }
        return true;
    }

    private int status(ByteBuffer bytes, int frame) {
        return value(bytes, (frame + 1) * frameBytes - 3);
    }

    private static int value(ByteBuffer bytes, int at) {
        return Bytes.int24(bytes.get(at + 2), bytes.get(at + 1), bytes.get(at));
    }
}
