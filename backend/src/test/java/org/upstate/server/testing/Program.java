package org.upstate.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.upstate.core.testing.Needs;
import org.upstate.server.cli.Main;

/** A process of a test's own, with its output in files. */
public final class Program implements AutoCloseable {
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    public final Process process;
    private final Path out;
    private final Path err;

    private Program(Path folder, Map<String, String> environment, List<String> start, Object... arguments)
            throws IOException {
        List<String> command = new ArrayList<>(start);
        for (Object argument : arguments) {
            command.add(argument.toString());
        }
        out = Files.createTempFile(folder, "out", ".txt");
        err = Files.createTempFile(folder, "err", ".txt");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
        builder.directory(Needs.root().toFile());
        builder.environment().remove("UPSTATE_DATABASE_URL");
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** The server's command line. */
    public static Program upstate(Path folder, Map<String, String> environment, Object... arguments)
            throws IOException {
        List<String> start = List.of(
                JAVA,
                "-XX:TieredStopAtLevel=1",
                "-Dupstate.agent.jar=" + System.getProperty("upstate.agent.jar"),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName());
        return new Program(folder, environment, start, arguments);
    }

    /** The real agent's command line. */
    public static Program agent(Path folder, Object... arguments) throws IOException {
        return new Program(folder, Map.of(), List.of(JAVA, "-jar", agentJar().toString()), arguments);
    }

    /** The same with more in its environment, and quick to start. */
    public static Program agentWith(Path folder, Map<String, String> environment, Object... arguments)
            throws IOException {
        return new Program(
                folder,
                environment,
                List.of(
                        JAVA,
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-jar",
                        agentJar().toString()),
                arguments);
    }

    public static Program node(Path folder, Object... arguments) throws IOException {
        return new Program(folder, Map.of(), List.of(Needs.program("node").toString()), arguments);
    }

    public static Path agentJar() {
        Path jar = Path.of(System.getProperty("upstate.agent.jar", "upstate-agent.jar"));
        Needs.that(Files.exists(jar), "the agent's jar, which mvn verify builds");
        return jar;
    }

    public String out() throws IOException {
        return Files.readString(out);
    }

    public String err() throws IOException {
        return Files.readString(err);
    }

    /** Waits for the pattern on standard output, and returns its first group. */
    public String printed(String regex) throws IOException {
        Pattern line = Pattern.compile(regex + ".*\\R");
        Lab.eventually().until(() -> !process.isAlive() || line.matcher(out()).find());
        Matcher found = line.matcher(out());
        assertThat(found.find()).as("%s in: %s%s", regex, out(), err()).isTrue();
        return found.group(1);
    }

    public Http server() throws IOException {
        return new Http(URI.create(printed("Upstate is at (\\S+)")), Map.of());
    }

    public void assertExit(int status) throws IOException, InterruptedException {
        assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("ended").isTrue();
        assertThat(process.exitValue()).as("%s%s", out(), err()).isEqualTo(status);
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().completeOnTimeout(process, 1, TimeUnit.MINUTES).join().destroyForcibly();
    }
}
