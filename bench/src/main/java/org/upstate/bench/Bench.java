package org.upstate.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The entry point of {@code upstate bench}. */
@Command(
        name = "upstate bench",
        mixinStandardHelpOptions = true,
        description = "Measures speed and memory on this machine. The usual parts take about eight minutes.")
public final class Bench implements Callable<Integer> {
    @Parameters(
            paramLabel = "PART",
            description =
                    "Any of loop, replay, kernels and memory (the default); signal, analysis, clusters and decoding; and onsets, which needs PulseAudio.")
    List<Part> parts = new ArrayList<>();

    enum Part {
        LOOP,
        REPLAY,
        KERNELS,
        MEMORY,
        SIGNAL,
        ANALYSIS,
        ONSETS,
        CLUSTERS,
        DECODING
    }

    private Bench() {}

    public static void main(String[] args) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws IOException, RunnerException, InterruptedException {
        System.out.printf(
                "Java %s on %s %s, %d cores%n",
                Runtime.version(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors());
        Path scratch = Files.createTempDirectory("upstate-bench");
        try {
            for (Part part : parts.isEmpty() ? List.of(Part.LOOP, Part.REPLAY, Part.KERNELS, Part.MEMORY) : parts) {
                switch (part) {
                    case LOOP -> BlockTimes.report();
                    case REPLAY -> ReplaySpeed.report(scratch);
                    case KERNELS -> Kernels.report();
                    case MEMORY -> LongNight.report(scratch);
                    case SIGNAL -> AgainstMne.report(scratch);
                    case ANALYSIS -> AnalysisSpeed.report(scratch);
                    case ONSETS -> Onsets.report(scratch);
                    case CLUSTERS -> Clusters.report(scratch);
                    case DECODING -> DecodingSpeed.report(scratch);
                }
            }
        } finally {
            try (Stream<Path> files = Files.walk(scratch)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
        return 0;
    }
}
