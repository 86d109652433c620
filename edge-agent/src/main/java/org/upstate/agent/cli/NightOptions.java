package org.upstate.agent.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.recording.Hypnogram;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What every command takes that applies a protocol to a recorded night. */
final class NightOptions {
    @Parameters(paramLabel = "RECORDING", description = "An EDF, BDF or BrainVision file.")
    Path recording;

    @Option(
            names = "--protocol",
            required = true,
            paramLabel = "PRESET-OR-FILE",
            description = "`upstate protocol` lists the presets.")
    String protocol;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Overrides the protocol, as in gate.stages=[N3].")
    List<String> overrides = new ArrayList<>();

    @Option(names = "--channel", paramLabel = "NAME", description = "Uses this one channel for every signal.")
    @Nullable
    String channel;

    @Option(
            names = "--hypnogram",
            paramLabel = "FILE",
            description = "Takes the stages from this table, in place of the stager.")
    @Nullable
    Path hypnogram;

    @Nullable
    Hypnogram stages() throws IOException {
        return hypnogram == null ? null : Hypnogram.read(hypnogram);
    }
}
