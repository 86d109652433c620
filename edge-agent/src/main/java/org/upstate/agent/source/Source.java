package org.upstate.agent.source;

import java.io.Closeable;
import java.io.IOException;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** A stream of samples: an amplifier, a file or a simulated sleeper. One thread reads it. */
public interface Source extends Closeable {
    StreamInfo info();

    /**
     * Fills the block with the next frames, up to its capacity and never across a gap.
     *
     * @return false once the stream has ended
     */
    boolean read(SampleBlock block) throws IOException;
}
