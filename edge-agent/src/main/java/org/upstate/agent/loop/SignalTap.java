package org.upstate.agent.loop;

import org.upstate.core.protocol.Protocol;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.SampleClock;
import org.upstate.core.signal.StreamInfo;

/** The loop's front end alone, so that thresholds are measured on exactly the signals to which they will apply. */
public final class SignalTap {
    /** Gets each 100 Hz sample. */
    public interface Reader {
        /** The DAG ratio is that of the last whole epoch; NaN when there is none. */
        void sample(double timeS, boolean good, double eegUv, double spindlesUv, double dagRatio);
    }

    private final Inputs inputs;
    private final SampleClock clock;
    private final Reader reader;

    public SignalTap(Protocol protocol, StreamInfo stream, LoopSettings settings, Reader reader) {
        this.inputs = new Inputs(
                new Montage(protocol, settings, stream.name(), stream.labels()),
                stream,
                protocol.gate().dag());
        this.clock = new SampleClock(stream.rateHz());
        this.reader = reader;
    }

    public void accept(SampleBlock block) {
        if (block.firstSample() != clock.sample()) {
            clock.skipTo(block.firstSample());
            inputs.fail(Reason.MISSING, clock.sampleS());
            inputs.restart();
        }
        for (int frame = 0; frame < block.frames(); frame++, clock.nextSample()) {
            double nowS = clock.sampleS();
            inputs.take(block.uv(), frame * block.channels(), nowS, false);
            for (; clock.tickIsDue(); clock.nextTick()) {
                inputs.tick(clock.tickSamplesAgo(), nowS);
                reader.sample(
                        nowS, inputs.fault(nowS) == null, inputs.eeg.uv(), inputs.spindles.uv(), inputs.dagRatio());
            }
        }
    }
}
