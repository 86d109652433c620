package org.upstate.agent.loop;

import org.jspecify.annotations.Nullable;
import org.upstate.core.signal.StreamInfo;

/** Watches one channel, sample by sample, for values that are not EEG. */
final class ChannelWatch {
    private static final double FLAT_S = 0.2;
    private static final double FLAT_WITHIN_UV = 0.5;

    private final int index;
    private final StreamInfo.Channel range;
    private final int flatSamples;
    private double uv;
    private double anchorUv;
    private int steadySamples;

    ChannelWatch(int index, StreamInfo stream) {
        this.index = index;
        this.range = stream.channels().get(index);
        this.flatSamples = (int) Math.ceil(FLAT_S * stream.rateHz());
    }

    /** Takes this channel's sample from a frame, and says what is wrong with it. */
    @Nullable
    Reason take(float[] frames, int offset) {
        float sample = frames[offset + index];
        if (!Float.isFinite(sample)) {
            return Reason.MISSING;
        }
        uv = sample;
        if (Math.abs(uv - anchorUv) > FLAT_WITHIN_UV) {
            anchorUv = uv;
            steadySamples = 0;
        } else if (steadySamples < flatSamples) {
            steadySamples++;
        }
        // The limits are compared as floats, since that is how a sample at the limit was rounded.
        if (sample <= (float) range.lowestUv() || sample >= (float) range.highestUv()) {
            return Reason.CLIPPED;
        }
        return steadySamples >= flatSamples ? Reason.FLAT : null;
    }

    /** The latest sample that was a number. */
    double uv() {
        return uv;
    }
}
