package org.upstate.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.upstate.agent.loop.Loop;
import org.upstate.agent.loop.LoopListener;
import org.upstate.agent.loop.LoopSettings;
import org.upstate.agent.report.NightFiles;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;

/** The heap that is in use while the loop runs, cues and writes its tables for ten nights on end. */
final class LongNight implements LoopListener {
    private static final int CHANNELS = 8;
    private static final int RATE_HZ = 250;
    private static final int HOURS = 80;
    private static final Set<Integer> REPORTED_HOURS = Set.of(1, 8, 40, HOURS);
    private static final Ceilings NO_DOSE_LIMIT = new Ceilings(65, 6, 0, Integer.MAX_VALUE, 0, 0);

    private final NightFiles files;

    private LongNight(NightFiles files) {
        this.files = files;
    }

    static void report(Path scratch) throws IOException, InterruptedException {
        System.out.printf("%nMemory: so-up on %d channels at %d Hz, in a 256 MB heap%n", CHANNELS, RATE_HZ);
        Jvm.run(LongNight.class, ProcessBuilder.Redirect.INHERIT, scratch.toString());
    }

    public static void main(String[] args) throws IOException {
        Protocol protocol = Protocol.load("so-up", List.of());
        Sleeper sleeper = new Sleeper(1, CHANNELS, RATE_HZ, Stage.W);
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        try (NightFiles files = new NightFiles(Path.of(args[0], "long"), protocol)) {
            LoopSettings settings = new LoopSettings(null, null, 0.05, 1, NO_DOSE_LIMIT, Runnable::run);
            Loop loop = new Loop(protocol, sleeper.info(), settings, new LongNight(files));
            SampleBlock second = new SampleBlock(CHANNELS, RATE_HZ);
            for (int hour = 1; hour <= HOURS && loop.fault() == null; hour++) {
                for (int s = 0; s < 3600; s++) {
                    sleeper.fill(second, RATE_HZ);
                    loop.accept(second);
                }
                if (REPORTED_HOURS.contains(hour)) {
                    memory.gc();
                    System.out.printf(
                            "after %2d h: %5.2f MB in use, %d cues%n",
                            hour, memory.getHeapMemoryUsage().getUsed() / 1e6, loop.stimuli());
                }
            }
            if (loop.fault() != null) {
                throw new IllegalStateException(loop.fault());
            }
        }
    }

    @Override
    public void event(Event event) {
        try {
            files.add(event);
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    @Override
    public void stimulus(Stimulus stimulus) {
        event(stimulus.event());
    }
}
