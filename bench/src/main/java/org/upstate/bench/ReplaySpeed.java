package org.upstate.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** {@code upstate replay} as a user runs it: a new JVM, from its start to its exit. */
final class ReplaySpeed {
    private static final int MINUTES = 120;

    private ReplaySpeed() {}

    static void report(Path scratch) throws IOException, InterruptedException {
        String night = scratch.resolve("night.edf").toString();
        Jvm.upstate(
                "simulate", "--out", night, "--minutes", String.valueOf(MINUTES), "--channels", "32", "--rate", "500");
        System.out.printf(
                "%nReplay: %d min of 32 channels at 500 Hz in a 256 MB heap, the JVM's start included%n", MINUTES);
        for (String preset : List.of("so-up", "shimizu-2018", "antony-2018", "nicolas-2024", "jones-2018")) {
            long startNs = System.nanoTime();
            Jvm.upstate(
                    "replay",
                    night,
                    "--protocol",
                    preset,
                    "--out",
                    scratch.resolve(preset).toString());
            System.out.printf("%-14s %6.0f x real time%n", preset, MINUTES * 60e9 / (System.nanoTime() - startNs));
        }
    }
}
