package org.upstate.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.upstate.core.testing.Needs;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;

/** A real agent in real time, with a wall clock and a limit on its files that are its own. */
final class Bedside implements AutoCloseable {
    /** The cue player drops what it cannot send within this. */
    static final double LATE_S = 0.05;

    /** No night has this many cues, so no item may be heard twice. */
    static final int ITEMS = 500;

    private static final String PROTOCOL = """
            name: faults
            gate: {stager: none}
            sounds:
              cue: {type: tone, count: %d, frequency: 400-800Hz, duration: 20ms}
            conditions:
              steady: {trigger: interval, interval: 500-700ms, items: [cue], order: listed}
            schedule: {spacing: 400ms}
            volume: {level: 45dB}
            """.formatted(ITEMS);

    private final Path folder;
    private final Path home;
    private final Path clock;
    private final Map<String, String> environment;
    private Duration offset = Duration.ZERO;
    private Program agent;
    private Path night;

    Bedside(Path folder, Ear ear) throws IOException {
        this.folder = folder;
        home = Files.createDirectories(folder.resolve("bed"));
        clock = Files.writeString(folder.resolve("clock"), "+0\n");
        Files.writeString(home.resolve("protocol.yaml"), PROTOCOL);
        Files.writeString(
                home.resolve("bed.yaml"),
                "source: simulated:?start=N3&channels=4&rate=250\narrival_wait: 250ms\ncue_player: " + ear.address()
                        + "?late=" + LATE_S + "s\n");
        environment = Map.of(
                "LD_PRELOAD", faketime().toString(),
                "FAKETIME_TIMESTAMP_FILE", clock.toString(),
                "FAKETIME_CACHE_DURATION", "1",
                "FAKETIME_DONT_FAKE_MONOTONIC", "1",
                "FAKETIME_FORCE_MONOTONIC_FIX", "0",
                "NO_FAKE_STAT", "1");
    }

    static Path faketime() throws IOException {
        try (Stream<Path> folders =
                Files.isDirectory(Path.of("/usr/lib")) ? Files.list(Path.of("/usr/lib")) : Stream.empty()) {
            Optional<Path> library = folders.map(each -> each.resolve("faketime/libfaketimeMT.so.1"))
                    .filter(Files::exists)
                    .findFirst();
            Needs.that(library.isPresent(), "libfaketime");
            return library.orElseThrow();
        }
    }

    void pair(String url, String code) throws IOException, InterruptedException {
        command("agent", "pair", url, code, "--home", home).assertExit(0);
    }

    void begin(Path into) throws IOException {
        night = into;
        agent = command(
                "agent",
                "run",
                "--home",
                home,
                "--unattended",
                "--protocol",
                home.resolve("protocol.yaml"),
                "--out",
                night);
    }

    void killAndContinue() throws IOException, InterruptedException {
        agent.process.destroyForcibly().waitFor();
        // The kernel dates files by the machine's clock, which a real jump would have moved too.
        Files.setLastModifiedTime(
                night.resolve("recording.eeg"), FileTime.from(Instant.now().plus(offset)));
        agent = command("agent", "run", "--home", home, "--unattended", "--continue");
    }

    /** Ends the night in order, and returns when the server has all of it. */
    void end() throws IOException, InterruptedException {
        agent.process.destroy();
        agent.assertExit(0);
        command("agent", "upload", "--home", home).assertExit(0);
    }

    /** No file of the agent's can grow beyond this many bytes; null lifts the limit. */
    void limitFiles(Long bytes) throws IOException, InterruptedException {
        String limit = "--fsize=" + (bytes == null ? "unlimited" : bytes) + ":";
        assertThat(new ProcessBuilder(Needs.program("prlimit").toString(), "--pid", "" + agent.process.pid(), limit)
                        .start()
                        .waitFor())
                .isZero();
    }

    /** Returns once the agent is seen to be living by the new time. */
    void setClock(Duration fromTrue) throws IOException {
        offset = fromTrue;
        Files.move(
                Files.writeString(folder.resolve("clock.new"), "%+d%n".formatted(offset.toSeconds())),
                clock,
                StandardCopyOption.ATOMIC_MOVE);
        Lab.eventually().ignoreExceptions().until(() -> {
            List<String> sums = Files.readAllLines(night.resolve("recording.sums"));
            String written = sums.get(sums.size() - 2);
            Instant believed = Instant.ofEpochMilli(Long.parseLong(written.substring(written.lastIndexOf(' ') + 1)));
            return Duration.between(believed, Instant.now().plus(offset)).abs().toMinutes() < 5;
        });
    }

    void assertRunning() throws IOException {
        if (!agent.process.isAlive()) {
            throw new AssertionError("The agent has ended: " + agent.err());
        }
    }

    Program command(Object... words) throws IOException {
        return Program.agentWith(folder, environment, words);
    }

    @Override
    public void close() {
        if (agent != null) {
            agent.process.destroyForcibly();
        }
    }
}
