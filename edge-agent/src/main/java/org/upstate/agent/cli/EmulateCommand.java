package org.upstate.agent.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.emulate.Emulator;
import org.upstate.agent.source.FileSource;
import org.upstate.agent.source.SimulatedSource;
import org.upstate.agent.source.Source;
import org.upstate.core.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "emulate",
        description = "Stands in for an amplifier on this computer, and prints the address to give agent run --source.",
        sortOptions = false)
final class EmulateCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "KIND", description = "rda, biosemi, cyton, daisy, lsl, nic or fieldtrip.")
    String kind = "";

    @Option(
            names = "--source",
            paramLabel = "URL",
            description = "A recording, or the simulated sleeper, as in simulated:?start=N3 (default: simulated:).")
    String source = "simulated:";

    @Option(names = "--channels", split = ",", paramLabel = "NAME", description = "Serves only these of a recording's.")
    List<String> channels = new ArrayList<>();

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "0 for any free one (default: the amplifier's usual one).")
    @Nullable
    Integer port;

    @Option(names = "--jitter-ms", paramLabel = "N", description = "Delays each packet by N ms, give or take N ms.")
    double jitterMs;

    @Option(names = "--drift-ppm", paramLabel = "N", description = "Runs the amplifier's clock this much too fast.")
    double driftPpm;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Emulator.Settings settings =
                new Emulator.Settings(port == null ? Emulator.Settings.USUAL_PORT : port, jitterMs, driftPpm);
        PrintWriter err = spec.commandLine().getErr();
        Emulator emulator = Emulator.start(kind, open(err), settings);
        try (Interruption interruption = new Interruption(emulator::stop)) {
            try (emulator) {
                spec.commandLine().getOut().println(emulator.address());
                spec.commandLine().getOut().flush();
                err.printf(
                        Locale.ROOT,
                        "Serving %d channels at %.0f Hz. Ctrl-C ends it.%n",
                        emulator.info().channels().size(),
                        emulator.info().rateHz());
                err.flush();
                emulator.awaitEnd();
            }
            return interruption.exitWith(0);
        }
    }

    private Source open(PrintWriter err) throws IOException {
        if (source.matches("simulated(:.*)?")) {
            if (!channels.isEmpty()) {
                throw new BadInputException("--channels is for a recording; the sleeper takes simulated:?channels=N");
            }
            return SimulatedSource.open(source.replaceFirst("simulated:?", ""));
        }
        Path file = Path.of(source.replaceFirst("^file:", ""));
        List<String> labels = FileSource.labels(file);
        for (String name : channels) {
            if (labels.stream().noneMatch(name.strip()::equalsIgnoreCase)) {
                throw new BadInputException(
                        file + ": has no channel " + name + "; it has " + String.join(", ", labels));
            }
        }
        FileSource recording = FileSource.open(
                file,
                label -> channels.isEmpty()
                        || channels.stream().map(String::strip).anyMatch(label::equalsIgnoreCase));
        recording.warnings().forEach(warning -> err.println("upstate: " + warning));
        return recording;
    }
}
