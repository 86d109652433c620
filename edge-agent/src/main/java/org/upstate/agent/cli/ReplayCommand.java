package org.upstate.agent.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.upstate.agent.loop.LoopSettings;
import org.upstate.agent.replay.Replay;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Gate;
import org.upstate.core.protocol.Protocol;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "replay",
        description = "Runs the live loop on a recording, as fast as it goes and with no sound.",
        sortOptions = false)
final class ReplayCommand implements Callable<Integer> {
    private static final int LONGEST_BLOCK_MS = 60_000;

    @Mixin
    NightOptions night;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Where events.tsv, stages.tsv and summary.json go.")
    Path out;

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
        Protocol chosen = Protocol.load(night.protocol, night.overrides);
        if (chosen.gate().stager() == Gate.Stager.TECHNICIAN && night.hypnogram == null) {
            throw new BadInputException(night.protocol + ": gate.stager is technician, so a replay needs --hypnogram");
        }
        LoopSettings settings = new LoopSettings(
                night.channel, night.stages(), latencyMs / 1000, seed, Ceilings.DEFAULT, Runnable::run);
        try (Replay replay = new Replay(night.recording, chosen, settings)) {
            replay.warnings().forEach(warning -> spec.commandLine().getErr().println("upstate: " + warning));
            spec.commandLine().getOut().println(replay.run(out, blockMs / 1000, sham));
        }
        return 0;
    }
}
