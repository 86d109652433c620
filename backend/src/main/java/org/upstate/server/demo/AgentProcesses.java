package org.upstate.server.demo;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.upstate.core.BadInputException;

/** Agents as separate processes, exactly as a technician would start them. Closing ends them all. */
final class AgentProcesses implements AutoCloseable {
    private static final Duration TIME_TO_FINISH = Duration.ofSeconds(15);
    private static final int BAD_INPUT = 2;

    /** One started command. */
    record Run(Process process, Path log) {
        /** Waits for the end, and passes a failure on with the agent's last line. */
        void finish() throws IOException, InterruptedException {
            int status = process.waitFor();
            if (status == 0) {
                return;
            }
            String lastLine = new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
                    .strip()
                    .replaceFirst("(?s).*\\R", "")
                    .replaceFirst("^upstate: ", "");
            if (status == BAD_INPUT) {
                throw new BadInputException(lastLine);
            }
            throw new IOException("An agent ended with status " + status + ": " + lastLine);
        }
    }

    private final Path jar;
    private final List<String> javaOptions;
    private final List<Process> started = new ArrayList<>();
    private boolean closed;

    AgentProcesses(Path jar, String... javaOptions) {
        this.javaOptions = List.of(javaOptions);
        this.jar = jar;
    }

    synchronized Run start(Path home, List<String> arguments) throws IOException {
        if (closed) {
            throw new IOException("The demo is stopping");
        }
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command = new ArrayList<>(List.of(java, "-XX:+UseSerialGC", "-Xmx256m", "-jar", jar.toString()));
        command.addAll(1, javaOptions);
        command.add("agent");
        command.addAll(arguments);
        command.addAll(List.of("--home", Files.createDirectories(home).toString()));
        Path log = home.resolve("console.log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        started.removeIf(earlier -> !earlier.isAlive());
        started.add(process);
        return new Run(process, log);
    }

    /** Each agent gets a moment to end its night and upload it. */
    @Override
    public synchronized void close() {
        closed = true;
        started.forEach(Process::destroy);
        long deadline = System.nanoTime() + TIME_TO_FINISH.toNanos();
        try {
            for (Process process : started) {
                process.waitFor(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        started.forEach(Process::destroyForcibly);
    }
}
