package org.upstate.agent.live;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.amplifier.Amplifiers;
import org.upstate.agent.source.Source;
import org.upstate.core.BadInputException;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** An open source under this bed's channel names, to be listened to before a night. */
public final class Feed implements Closeable {
    private static final double BLOCK_S = 0.01;

    final Source source;

    private final StreamInfo info;

    /** Takes over the source. A file keeps its own names, since the bed's are those of its amplifier. */
    Feed(Source source, Wiring wiring) throws IOException {
        this.source = source;
        try {
            info = source.pacesItself() ? wiring.relabel(source.info()) : source.info();
        } catch (BadInputException unfit) {
            source.close();
            throw unfit;
        }
    }

    /** Connects to an amplifier. */
    public static Feed open(String address, Wiring wiring, Consumer<String> notices) throws IOException {
        return new Feed(Amplifiers.open(address, notices), wiring);
    }

    public StreamInfo info() {
        return info;
    }

    public boolean isAmplifier() {
        return source.pacesItself();
    }

    /** What the amplifier says is wrong with it; null if nothing. */
    public @Nullable String trouble() {
        return source.trouble();
    }

    /** Hands on this much signal from now, numbered from 0, each block with the time at which it arrived. */
    public void listen(double durationS, ObjLongConsumer<SampleBlock> consumer) throws IOException {
        List<String> faults = new ArrayList<>();
        SampleBlock block = new SampleBlock(info.channels().size(), (int) Math.max(1, info.rateHz() * BLOCK_S));
        new Acquisition(source, block, 1, durationS).run(consumer, faults::add);
        if (!faults.isEmpty()) {
            throw new IOException(faults.get(0));
        }
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
