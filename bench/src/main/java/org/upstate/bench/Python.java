package org.upstate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Runs a peer's half of a benchmark, which is a script in this jar. */
final class Python {
    private Python() {}

    /** The words of each line that it prints; no lines when there is no Python with MNE. It is given the rows as a file of floats. */
    static List<String[]> run(String script, float[][] rows, Path scratch, int... numbers)
            throws IOException, InterruptedException {
        String python = Stream.of("python3", "/usr/bin/python3", "python")
                .filter(Python::hasMne)
                .findFirst()
                .orElse("");
        if (python.isEmpty()) {
            System.out.println("No python3 with MNE was found (on Debian: python3-mne), so only our own times follow.");
            return List.of();
        }
        Path samples = scratch.resolve("samples.f32");
        try (var out = Files.newOutputStream(samples)) {
            ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * rows[0].length).order(ByteOrder.LITTLE_ENDIAN);
            for (float[] row : rows) {
                bytes.asFloatBuffer().put(row);
                out.write(bytes.array());
            }
        }
        try (InputStream in = Objects.requireNonNull(Python.class.getResourceAsStream("/" + script))) {
            Files.copy(in, scratch.resolve(script), StandardCopyOption.REPLACE_EXISTING);
        }
        Process process = new ProcessBuilder(Stream.concat(
                                Stream.of(python, scratch.resolve(script).toString(), samples.toString()),
                                Arrays.stream(numbers).mapToObj(String::valueOf))
                        .toList())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        List<String[]> lines = new String(process.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .map(line -> line.split(" ", -1))
                .toList();
        if (process.waitFor() != 0) {
            throw new IOException("MNE's half of the benchmark failed");
        }
        return lines;
    }

    private static boolean hasMne(String python) {
        try {
            return new ProcessBuilder(python, "-c", "import mne")
                            .redirectError(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .onExit()
                            .join()
                            .exitValue()
                    == 0;
        } catch (IOException notInstalled) {
            return false;
        }
    }
}
