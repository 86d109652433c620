package org.upstate.bench;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.upstate.agent.cli.Main;

/** Runs a main class in a JVM of its own, with a 256 MB heap unless told otherwise. */
final class Jvm {
    private Jvm() {}

    static void upstate(String... arguments) throws IOException, InterruptedException {
        run(Main.class, Redirect.DISCARD, arguments);
    }

    static void upstate(Map<String, String> environment, String... arguments) throws IOException, InterruptedException {
        run("256m", Main.class, Redirect.DISCARD, environment, arguments);
    }

    static void upstateWithHeap(String heap, String... arguments) throws IOException, InterruptedException {
        run(heap, Main.class, Redirect.DISCARD, Map.of(), arguments);
    }

    static void run(Class<?> main, Redirect output, String... arguments) throws IOException, InterruptedException {
        run("256m", main, output, Map.of(), arguments);
    }

    private static void run(
            String heap, Class<?> main, Redirect output, Map<String, String> environment, String... arguments)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-Xmx" + heap,
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().putAll(environment);
        int status = builder.redirectOutput(output)
                .redirectError(Redirect.INHERIT)
                .start()
                .waitFor();
        if (status != 0) {
            throw new IOException(main.getSimpleName() + " " + String.join(" ", arguments) + " exited with " + status);
        }
    }
}
