package org.upstate.agent.loop;

import java.util.stream.IntStream;

/** Reads spare channels in place of lost ones. The recording keeps both as they came. */
final class Spares {
    private final int[] from;
    private final float[] frame;
    private boolean any;

    Spares(int channels) {
        from = IntStream.range(0, channels).toArray();
        frame = new float[channels];
    }

    void use(int spare, int insteadOf) {
        from[insteadOf] = spare;
        any = true;
    }

    boolean inUse() {
        return any;
    }

    /** A copy of the frame that starts at this offset, valid until the next call. */
    float[] swapped(float[] frames, int offset) {
        for (int channel = 0; channel < frame.length; channel++) {
            frame[channel] = frames[offset + from[channel]];
        }
        return frame;
    }
}
