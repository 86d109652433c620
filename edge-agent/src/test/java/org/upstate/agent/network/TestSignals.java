package org.upstate.agent.network;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.stream.IntStream;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.CausalResampler;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.testing.Needs;

/** Signals at 100 Hz for the tests of the models. */
public final class TestSignals {
    private TestSignals() {}

    /** Each channel of a sleeper who was made with that rate. */
    public static double[][] simulated(Sleeper sleeper, int seconds) {
        int channels = sleeper.info().channels().size();
        SampleBlock block = new SampleBlock(channels, 100 * seconds);
        sleeper.fill(block, 100 * seconds);
        return IntStream.range(0, channels)
                .mapToObj(channel -> IntStream.range(0, 100 * seconds)
                        .mapToDouble(i -> block.uv()[i * channels + channel])
                        .toArray())
                .toArray(double[][]::new);
    }

    /** One of the public sleep recordings. */
    public static double[] recorded(String name) throws IOException {
        try (Recording recording = Recording.open(Needs.publicData("sleep/" + name + ".edf"))) {
            Recording.Signal signal = recording.signals().get(0);
            float[] source = recording.read(0, 0, (int) signal.samples());
            CausalResampler resampler = new CausalResampler(signal.rateHz());
            double[] uv = new double[(int) ((source.length - 1) * 100L / signal.rateHz())];
            for (int i = 0, pushed = 0; i < uv.length; i++) {
                double at = i * signal.rateHz() / 100;
                while (pushed - 1 < at) {
                    resampler.push(source[pushed++]);
                }
                uv[i] = resampler.valueAt(pushed - 1 - at);
            }
            return uv;
        }
    }

    /** The bytes that this thread allocates while it does the work. */
    public static long allocatedBy(Runnable work) {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        work.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }
}
