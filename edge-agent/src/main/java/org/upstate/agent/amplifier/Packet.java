package org.upstate.agent.amplifier;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.source.Source;

/** Frames that arrived together. */
final class Packet {
    final float[] uv;
    final int frames;
    final long arrivalNanos;
    /** Counted from the first frame. */
    final List<Source.Mark> marks;

    final @Nullable String doubt;
    /** Set by the {@link Timeline}. */
    long firstSample;

    Packet(float[] uv, int frames, long arrivalNanos, List<Source.Mark> marks, @Nullable String doubt) {
        this.uv = uv;
        this.frames = frames;
        this.arrivalNanos = arrivalNanos;
        this.marks = marks;
        this.doubt = doubt;
    }
}
