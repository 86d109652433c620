package org.upstate.agent.live;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import java.util.ArrayList;
import java.util.List;
import org.upstate.core.link.Message;

/** The loop's newest signal, for show. The loop writes without waiting; a reader that falls behind skips ahead. */
final class TraceRing {
    private static final int SIZE = 1 << 13;
    private static final int MOST_AT_ONCE = 3000;

    private final double[] timesS = new double[SIZE];
    private final float[] uv = new float[SIZE];
    private volatile long written;
    private long read;

    void add(double timeS, double value) {
        long index = written;
        timesS[slot(index)] = timeS;
        uv[slot(index)] = Double.isFinite(value) ? Math.round(value * 10) / 10f : 0;
        written = index + 1;
    }

    /** What is new, in unbroken runs. */
    List<Message.Trace> take() {
        List<Message.Trace> runs = new ArrayList<>();
        long end = written;
        read = Math.max(read, end - MOST_AT_ONCE);
        while (read < end) {
            double startS = timesS[slot(read)];
            List<Float> run = new ArrayList<>();
            do {
                run.add(uv[slot(read++)]);
            } while (read < end && Math.abs((timesS[slot(read)] - startS) * RATE_HZ - run.size()) < 0.5);
            runs.add(new Message.Trace(startS, RATE_HZ, run));
        }
        return runs;
    }

    private static int slot(long index) {
        return (int) (index % SIZE);
    }
}
