package org.upstate.agent.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.HypnogramFile;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Measure;
import org.upstate.core.report.Numbers;
import org.upstate.core.sleep.Agreement;
import org.upstate.core.sleep.SleepStatistics;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.databind.json.JsonMapper;

@Command(name = "hypnogram", description = "Gives a hypnogram's sleep statistics.", sortOptions = false)
final class HypnogramCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            description =
                    "Compumedics or NSRR XML, Domino, Noxturnal, EDF+, a table, an onset list or one stage a line.")
    Path file;

    @Option(names = "--json", description = "For scripts.")
    boolean json;

    @Mixin
    HypnogramOptions options;

    @Option(
            names = "--compare",
            paramLabel = "FILE",
            description = "A second scoring of the night, to measure agreement.")
    @Nullable
    Path other;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        HypnogramFile read = options.read(file);
        warn(read.warnings());
        List<Measure> measures = SleepStatistics.of(read.hypnogram());
        Agreement agreement = other == null ? null : compare(read, options.read(other));
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            Map<String, @Nullable Object> all = new LinkedHashMap<>();
            measures.forEach(measure -> all.put(measure.name(), measure.value()));
            if (agreement != null) {
                all.put("agreement", agreement);
            }
            out.println(JsonMapper.shared().writerWithDefaultPrettyPrinter().writeValueAsString(all));
        } else {
            out.println(file + ": " + read.format() + (read.startTime() == null ? "" : ", from " + read.startTime()));
            for (Measure measure : measures) {
                String unit = measure.value() == null ? "" : measure.unit();
                out.println(String.format("  %-44s %7s %s", measure.label(), measure.text(), unit)
                        .stripTrailing());
            }
            if (agreement != null) {
                print(agreement, out);
            }
        }
        out.flush();
        return 0;
    }

    private Agreement compare(HypnogramFile first, HypnogramFile second) {
        warn(second.warnings());
        LocalTime time = first.startTime();
        Hypnogram aligned = time == null
                ? second.hypnogram()
                : second.alignedTo(
                                LocalDate.EPOCH.atTime(time), first.hypnogram().endS())
                        .hypnogram();
        return Agreement.of(first.hypnogram(), aligned, Objects.requireNonNullElse(options.epochS(), 30.0));
    }

    private void print(Agreement agreement, PrintWriter out) {
        Double share = agreement.share();
        if (share == null) {
            out.println("No epoch is scored in both files.");
            return;
        }
        out.println("Agreement with " + other + " (columns): " + Numbers.text(100 * share, 1) + " % of "
                + agreement.epochs() + " epochs, Cohen's kappa " + Numbers.text(agreement.kappa(), 3));
        out.printf("    %6s%6s%6s%6s%6s%n", (Object[]) Stage.values());
        for (int row = 0; row < Stage.values().length; row++) {
            out.printf("  %-2s", List.of(Stage.values()).get(row));
            out.printf("%6d%6d%6d%6d%6d%n", agreement.confusion().get(row).toArray());
        }
    }

    private void warn(List<String> warnings) {
        warnings.forEach(warning -> spec.commandLine().getErr().println("upstate: " + warning));
    }
}
