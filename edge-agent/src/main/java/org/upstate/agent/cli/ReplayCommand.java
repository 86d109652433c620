package org.upstate.agent.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.LoopSettings;
import org.upstate.agent.replay.Replay;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Hypnogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "replay",
        description = "Runs the live loop on a recording, as fast as it goes and with no sound.",
        sortOptions = false)
final class ReplayCommand implements Callable<Integer> {
    private static final int LONGEST_BLOCK_MS = 60_000;

    @Parameters(paramLabel = "RECORDING", description = "An EDF, BDF or BrainVision file.")
    Path recording;

    @Option(
            names = "--protocol",
            required = true,
            paramLabel = "PRESET-OR-FILE",
            description = "`upstate protocol` lists the presets.")
    String protocol;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Where events.tsv, stages.tsv and summary.json go.")
    Path out;

    @Option(names = "--channel", paramLabel = "NAME", description = "Uses this one channel for every signal.")
    @Nullable
    String channel;

    @Option(names = "--hypnogram", paramLabel = "FILE", description = "Gates on these stages, in place of the stager.")
    @Nullable
    Path hypnogram;

    @Option(
            names = "--output-latency-ms",
            paramLabel = "N",
            description = "From a decision's last sample to the soonest onset (default: 50).")
    double latencyMs = 50;

    @Option(
            names = "--block-ms",
            paramLabel = "N",
            description = "How much the loop gets at a time (default: one sample).")
    double blockMs;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds shuffling and jitter (default: 1).")
    long seed = 1;

    @Option(names = "--sham", description = "The sham arm, which takes the same decisions.")
    boolean sham;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Overrides the protocol, as in gate.stages=[N3].")
    List<String> overrides = new ArrayList<>();

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        if (!(blockMs >= 0 && blockMs <= LONGEST_BLOCK_MS)) {
            throw new BadInputException("--block-ms cannot be " + blockMs + "; allowed: 0 to " + LONGEST_BLOCK_MS);
        }
        if (Files.isRegularFile(out)) {
            throw new BadInputException("--out " + out + ": is a file; name a folder");
        }
        if (Files.exists(out.resolve("recording.vhdr"))) {
            throw new BadInputException(
                    "--out " + out + ": holds a recorded night, whose events a replay would replace");
        }
        Protocol chosen = Protocol.load(protocol, overrides);
        Hypnogram stages = hypnogram == null ? null : Hypnogram.read(hypnogram);
        LoopSettings settings =
                new LoopSettings(channel, stages, latencyMs / 1000, seed, Ceilings.DEFAULT, Runnable::run);
        try (Replay replay = new Replay(recording, chosen, settings)) {
            replay.warnings().forEach(warning -> spec.commandLine().getErr().println("upstate: " + warning));
            spec.commandLine().getOut().println(replay.run(out, blockMs / 1000, sham));
        }
        return 0;
    }
}
