package org.upstate.agent.emulate;

import java.io.IOException;
import org.upstate.agent.source.Source;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** A source's first channels, frame by frame, at a device's own rate. Between samples it draws a straight line. */
final class Frames {
    final StreamInfo info;

    private final Source source;
    private final SampleBlock block;
    private final double step;
    private float[] earlier;
    private float[] later;
    private long earlierSample = -2;
    private long laterSample = -1;
    private boolean ended;

    Frames(Source source, double rateHz, int mostChannels) {
        StreamInfo all = source.info();
        this.source = source;
        info = new StreamInfo(
                all.name(), rateHz, all.channels().stream().limit(mostChannels).toList());
        // One frame at a time, so that a source which depends on the present is never asked about the future.
        block = new SampleBlock(all.channels().size(), 1);
        step = all.rateHz() / rateHz;
        earlier = new float[info.channels().size()];
        later = new float[info.channels().size()];
    }

    /** Puts this frame at the offset. False if it lies in a gap or beyond the end. Frames are asked for in order. */
    boolean get(long frame, float[] into, int offset) throws IOException {
        double position = frame * step;
        while (laterSample < position) {
            if (!advance()) {
                return false;
            }
        }
        double back = laterSample - position;
        if (back > 0 && laterSample - earlierSample > 1) {
            return false;
        }
        for (int c = 0; c < later.length; c++) {
            into[offset + c] = back == 0 ? later[c] : (float) (later[c] + back * (earlier[c] - later[c]));
        }
        return true;
    }

    boolean hasEnded() {
        return ended;
    }

    private boolean advance() throws IOException {
        do {
            ended = ended || !source.read(block);
        } while (!ended && block.frames() == 0);
        if (!ended) {
            float[] spare = earlier;
            earlier = later;
            later = spare;
            System.arraycopy(block.uv(), 0, later, 0, later.length);
            earlierSample = laterSample;
            laterSample = block.firstSample();
        }
        return !ended;
    }
}
