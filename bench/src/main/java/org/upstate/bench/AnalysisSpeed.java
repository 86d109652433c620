package org.upstate.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code upstate analyze} as a user runs it, on cued nights of growing length. */
final class AnalysisSpeed {
    private AnalysisSpeed() {}

    static void report(Path scratch) throws IOException, InterruptedException {
        System.out.printf("%nAnalysis: 32 channels at 500 Hz in a 1 GB heap, from the JVM's start to report.html%n");
        String night = scratch.resolve("long.edf").toString();
        String stages = scratch.resolve("long.stages.tsv").toString();
        Path out = scratch.resolve("analysis");
        for (int hours : List.of(2, 4, 8)) {
            Jvm.upstate(
                    "simulate",
                    "--out",
                    night,
                    "--minutes",
                    String.valueOf(60 * hours),
                    "--channels",
                    "32",
                    "--rate",
                    "500");
            Jvm.upstate("replay", night, "--protocol", "so-up", "--hypnogram", stages, "--out", out.toString());
            Path events = out.resolve("events.tsv");
            long cues = Files.readAllLines(events).stream()
                    .filter(line -> line.contains("\tcue\t"))
                    .count();
            long startNs = System.nanoTime();
            Jvm.upstateWithHeap(
                    "1g",
                    "analyze",
                    night,
                    "--hypnogram",
                    stages,
                    "--events",
                    events.toString(),
                    "--out",
                    out.toString());
            double tookS = (System.nanoTime() - startNs) / 1e9;
            System.out.printf("%d h, %4d cues %6.1f s, %.1f s an hour%n", hours, cues, tookS, tookS / hours);
        }
    }
}
