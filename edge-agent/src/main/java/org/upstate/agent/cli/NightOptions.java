package org.upstate.agent.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.HypnogramFile;
import org.upstate.core.recording.Recording;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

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
            description = "Takes the stages from this hypnogram, in place of the stager.")
    @Nullable
    Path hypnogram;

    @Mixin
    HypnogramOptions reading;

    @Spec(Spec.Target.MIXEE)
    CommandSpec spec;

    @Nullable
    Hypnogram stages() throws IOException {
        if (hypnogram == null) {
            return null;
        }
        HypnogramFile file = reading.read(hypnogram);
        try (Recording opened = Recording.open(recording)) {
            HypnogramFile.Aligned aligned = file.alignedTo(opened.startedAt(), opened.durationS());
            List<String> notices = new ArrayList<>(aligned.notices());
            if (file.startTime() != null) {
                notices.addAll(aligned.hypnogram().misfits(opened.durationS()));
            }
            notices.forEach(notice -> spec.commandLine().getErr().println("upstate: " + notice));
            return aligned.hypnogram();
        }
    }
}
