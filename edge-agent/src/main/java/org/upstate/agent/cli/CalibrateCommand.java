package org.upstate.agent.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.calibrate.Calibration;
import org.upstate.agent.calibrate.Measurement;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Protocol;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "calibrate",
        description = "Measures a participant's thresholds on a habituation night.",
        sortOptions = false)
final class CalibrateCommand implements Callable<Integer> {
    @Mixin
    NightOptions night;

    @Option(
            names = "--out",
            paramLabel = "FILE.yaml",
            description = "Also writes the protocol with these thresholds, to a new file.")
    @Nullable
    Path out;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        if (out != null && Files.exists(out)) {
            throw new FileAlreadyExistsException(out.toString());
        }
        Protocol protocol = Protocol.load(night.protocol, night.overrides);
        List<Measurement> measurements = Calibration.of(night.recording, protocol, night.channel, night.stages());
        if (measurements.stream().allMatch(measurement -> measurement.settings().isEmpty())) {
            throw new BadInputException(night.recording + ": holds too little N2 and N3 to measure any threshold");
        }
        PrintWriter report = spec.commandLine().getOut();
        List<String> settings = new ArrayList<>(night.overrides);
        for (Measurement measurement : measurements) {
            report.println("# " + measurement.note());
            measurement.settings().forEach(report::println);
            settings.addAll(measurement.settings());
        }
        if (out != null) {
            Files.createDirectories(out.toAbsolutePath().resolveSibling(""));
            Files.writeString(out, Protocol.load(night.protocol, settings).text());
        }
        return 0;
    }
}
