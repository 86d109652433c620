package org.upstate.agent.emulate;

import java.util.List;
import org.upstate.agent.source.Source;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** Two channels at 250 Hz whose values say which sample they are. Of every 500 samples the last few may be missing. */
public final class Ramp implements Source {
    public static final int RATE_HZ = 250;

    private final int missing;
    private long next;

    public Ramp(int missing) {
        this.missing = missing;
    }

    /** The sample whose first channel has this value. The second has its negative. */
    public static long sampleOf(double uv) {
        return Math.round(uv * 4);
    }

    @Override
    public StreamInfo info() {
        return new StreamInfo(
                "ramp", RATE_HZ, List.of(StreamInfo.Channel.named("Fz"), StreamInfo.Channel.named("EEG C3&4")));
    }

    @Override
    public boolean read(SampleBlock block) {
        next += next % 500 == 500 - missing ? missing : 0;
        block.uv()[0] = (float) next / 4;
        block.uv()[1] = -block.uv()[0];
        block.holds(next++, 1);
        return true;
    }

    @Override
    public void close() {}
}
