package org.upstate.dist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The archives, unpacked outside the checkout and run through their own launchers. */
class ArchivesTest {
    @TempDir
    Path machine;

    private Path install(String kind) throws IOException, InterruptedException {
        Path archive;
        try (Stream<Path> built = Files.list(Path.of(System.getProperty("upstate.archives")))) {
            archive = built.filter(file -> file.getFileName().toString().matches("upstate-" + kind + ".*tar\\.gz"))
                    .findFirst()
                    .orElseThrow();
        }
        Path folder = Files.createDirectories(machine.resolve("Program Files").resolve(kind));
        assertThat(run("tar", "xzf", archive, "--strip-components=1", "-C", folder))
                .isZero();
        return Files.createSymbolicLink(machine.resolve("upstate-" + kind), folder.resolve("bin/upstate"));
    }

    private ProcessBuilder command(Object... words) {
        ProcessBuilder builder =
                new ProcessBuilder(Stream.of(words).map(String::valueOf).toList()).directory(machine.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("UPSTATE_"));
        builder.environment().put("UPSTATE_JAVA_OPTS", "-Xmx1g -XX:TieredStopAtLevel=1");
        return builder.redirectErrorStream(true);
    }

    private int run(Object... words) throws IOException, InterruptedException {
        return command(words)
                .redirectOutput(machine.resolve("said.txt").toFile())
                .start()
                .waitFor();
    }

    @Test
    void theAgentRunsANightAndNamesWhatItLacks() throws IOException, InterruptedException {
        Path upstate = install("agent");
        String night = "agent run --source simulated:?start=N3&channels=8 --protocol so-up --output none --for 10min"
                + " --speed 1000 --unattended --home bed --out night";
        assertThat(run(Stream.concat(Stream.of(upstate), Stream.of(night.split(" ")))
                        .toArray()))
                .isZero();
        assertThat(machine.resolve("night/events.tsv")).content().contains("\tcue\t");

        assertThat(run(upstate, "server")).isEqualTo(2);
        assertThat(machine.resolve("said.txt")).content().contains("the server's archive");
    }

    @Test
    void theManualLinksToNothingThatIsLeftBehind() throws IOException, InterruptedException {
        Path folder = install("agent").toRealPath().getParent().getParent();
        List<Path> pages;
        try (Stream<Path> files = Files.walk(folder)) {
            pages = files.filter(file -> file.toString().endsWith(".md")).toList();
        }
        assertThat(pages).hasSizeGreaterThan(1);
        for (Path page : pages) {
            Matcher link = Pattern.compile("]\\(([^)#:\\s]+)[)#]").matcher(Files.readString(page));
            while (link.find()) {
                assertThat(page.resolveSibling(link.group(1))).as("in %s", page).exists();
            }
        }
    }

    @Test
    @Timeout(300)
    void theServerServesAndIsBackedUpAndRestored() throws IOException, InterruptedException {
        Path upstate = install("server");
        Process server = command(upstate, "server", "--port", 0).start();
        try {
            String setUp = server.inputReader(UTF_8)
                    .lines()
                    .filter(line -> line.contains("first administrator"))
                    .findFirst()
                    .orElseThrow();
            try (InputStream page =
                    URI.create(setUp.substring(setUp.indexOf("http"))).toURL().openStream()) {
                assertThat(new String(page.readAllBytes(), UTF_8)).contains("User name");
            }
            assertThat(run(upstate, "backup", "backups")).isZero();
        } finally {
            server.destroy();
            server.waitFor();
        }
        assertThat(run(upstate, "restore", "backups", "--data-dir", "restored")).isZero();
        assertThat(machine.resolve("said.txt")).content().startsWith("Restored");
    }
}
