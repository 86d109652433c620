package org.upstate.bench;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import org.upstate.agent.loop.Loop;
import org.upstate.agent.loop.LoopListener;
import org.upstate.agent.loop.LoopSettings;
import org.upstate.agent.loop.SolverThread;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;

/** The loop's time and allocation for each block of a large amplifier's stream. */
final class BlockTimes implements LoopListener {
    private static final int CHANNELS = 64;
    private static final int RATE_HZ = 1000;
    private static final int BLOCK_FRAMES = 10;
    private static final int WARM_UP_BLOCKS = 30_000;
    private static final int BLOCKS = 60_000;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private int events;
    private int stimuli;

    private BlockTimes() {}

    static void report() throws IOException {
        System.out.printf(
                "%nThe loop: %d channels at %d Hz in 10 ms blocks, 10 min of simulated sleep after warm-up%n",
                CHANNELS, RATE_HZ);
        System.out.printf(
                "%-14s %8s %8s %9s %8s %8s  %s%n",
                "protocol", "p50 ms", "p99 ms", "p99.9 ms", "max ms", "stimuli", "bytes allocated between events");
        for (String preset :
                List.of("so-up", "shimizu-2018", "antony-2018", "nicolas-2024", "jones-2018", "sequence-tmr")) {
            report(preset, Protocol.load(preset, List.of()));
        }
        Path predictor = Files.createTempFile("predictor", ".json");
        try {
            report("  with a gate", Protocol.load("sequence-tmr", List.of(LargestPredictor.gateIn(predictor))));
        } finally {
            Files.delete(predictor);
        }
    }

    private static void report(String name, Protocol protocol) {
        try (SolverThread solver = new SolverThread()) {
            // The first night is left out: while it compiles, the JVM itself allocates a few bytes on this thread.
            new BlockTimes().measure(name, protocol, solver);
            System.out.println(new BlockTimes().measure(name, protocol, solver));
        }
    }

    @Override
    public void event(Event event) {
        events++;
    }

    @Override
    public void stimulus(Stimulus stimulus) {
        events++;
        stimuli++;
    }

    private String measure(String name, Protocol protocol, Executor solver) {
        Sleeper sleeper = new Sleeper(1, CHANNELS, RATE_HZ, Stage.N3);
        Loop loop = new Loop(
                protocol, sleeper.info(), new LoopSettings(null, null, 0.05, 1, Ceilings.DEFAULT, solver), this);
        loop.arm(true);
        SampleBlock block = new SampleBlock(CHANNELS, BLOCK_FRAMES);
        long[] timesNs = new long[BLOCKS];
        long quietBytes = 0;
        for (int i = -WARM_UP_BLOCKS; i < BLOCKS; i++) {
            sleeper.fill(block, BLOCK_FRAMES);
            int eventsBefore = events;
            long bytesBefore = THREADS.getCurrentThreadAllocatedBytes();
            long startNs = System.nanoTime();
            loop.accept(block);
            long tookNs = System.nanoTime() - startNs;
            long bytes = THREADS.getCurrentThreadAllocatedBytes() - bytesBefore;
            if (i >= 0) {
                timesNs[i] = tookNs;
                quietBytes += events == eventsBefore ? bytes : 0;
            }
        }
        if (loop.fault() != null) {
            throw new IllegalStateException(loop.fault());
        }
        Arrays.sort(timesNs);
        return String.format(
                "%-14s %8.4f %8.4f %9.4f %8.3f %8d  %d",
                name,
                timesNs[BLOCKS / 2] / 1e6,
                timesNs[BLOCKS * 99 / 100] / 1e6,
                timesNs[BLOCKS * 999 / 1000] / 1e6,
                timesNs[BLOCKS - 1] / 1e6,
                stimuli,
                quietBytes);
    }
}
