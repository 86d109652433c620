package org.upstate.agent.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.upstate.core.testing.Needs;

/** Runs programs in training/, to check that code and to hold the Java code against it. */
public final class Training {
    private Training() {}

    /** The numbers of the array that a Python expression makes of the array {@code x}, after the statements. */
    public static double[] evaluate(String statements, String expression, double[] x) throws Exception {
        String script = "import sys, numpy as np\nx = np.loadtxt(sys.stdin)\n" + statements + "\nprint(*np.ravel("
                + expression + "))";
        Process process = start(python(), "-c", script);
        try (Writer in = process.outputWriter(UTF_8)) {
            for (double value : x) {
                in.write(value + "\n");
            }
        }
        return Arrays.stream(finish(process).strip().split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    static String python() throws Exception {
        String python = Needs.program("python3").toString();
        Needs.that(start(python, "-c", "import numpy, scipy").waitFor() == 0, "NumPy and SciPy");
        return python;
    }

    static Process start(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(program));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command)
                .directory(Needs.root().resolve("training").toFile())
                .redirectErrorStream(true)
                .start();
    }

    static String finish(Process process) throws Exception {
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
