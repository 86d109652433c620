package org.upstate.server.demo;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Recording;
import org.upstate.server.Server;
import org.upstate.server.session.SessionState;
import org.upstate.server.session.SessionView;

/** Fills a server with a sample study, and keeps agents running on its beds. */
public final class Demo implements AutoCloseable {
    private static final String MARKER = "demo-data";
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final List<String> PRESETS = List.of("so-up", "so-rising", "so-down");
    private static final int FINISHED_NIGHTS = 2;
    private static final int FINISHED_MINUTES = 120;
    private static final double FINISHED_SPEED = 3000;

    private record Bed(UUID id, Path home) {}

    private final Server server;
    private final SampleStudy study;
    private final Path homes;
    private final Path agentJar;
    private final AgentProcesses agents;
    private final Consumer<String> progress;
    private final ExecutorService keepers = Executors.newCachedThreadPool();

    public Demo(Server server, Path dataDir, Path agentJar, Consumer<String> progress) {
        this.server = server;
        this.study = server.bean(SampleStudy.class);
        this.homes = dataDir.resolve("agents");
        this.agentJar = agentJar;
        this.agents = new AgentProcesses(agentJar);
        this.progress = progress;
    }

    /** Marks the folder as a demo's. One that holds a real server's data is refused: the demo resets passwords. */
    public static void claim(Path dataDir) throws IOException {
        if (Files.exists(dataDir.resolve(MARKER)) || Files.isRegularFile(dataDir)) {
            return;
        }
        if (Files.exists(dataDir.resolve("postgres"))) {
            throw new BadInputException(dataDir + ": holds a server's data; give the demo a folder of its own");
        }
        Files.writeString(Files.createDirectories(dataDir).resolve(MARKER), "Made by upstate demo.\n");
    }

    /** The channel that a file's agent follows: the one asked for, or the only one. Null leaves it to the protocol. */
    public static @Nullable String channelOf(Path file, @Nullable String asked) throws IOException {
        try (Recording recording = Recording.open(file)) {
            return asked == null && recording.labels().size() == 1
                    ? recording.labels().get(0)
                    : asked;
        }
    }

    /** Returns each login with its password. */
    public Map<String, String> prepare() {
        return study.prepare();
    }

    /** The address at which a new guest does the evening's tasks of a simulated memory study. */
    public String taskLink() {
        return server.address().resolve(study.taskLink()).toString();
    }

    /** Plays a recording once, on one bed. Returns when its session is live. */
    public void play(Path file, @Nullable String channel, double speed) throws IOException, InterruptedException {
        Bed bed = pair(1);
        List<String> more = channel == null ? List.of() : List.of("--channel", channel);
        AgentProcesses.Run run = startLive(bed, "REC-01", PRESETS.get(0), "file:" + file.toAbsolutePath(), speed, more);
        keep(run::finish);
    }

    /** Returns when there are finished nights, and every bed is live. A bed whose nap ends starts another. */
    public void simulate(double speed) throws IOException, InterruptedException {
        List<Bed> beds = new ArrayList<>();
        for (int i = 0; i < PRESETS.size(); i++) {
            beds.add(pair(i + 1));
        }
        finishNights(beds.subList(0, FINISHED_NIGHTS));
        progress.accept("starting the live beds");
        for (int i = 0; i < beds.size(); i++) {
            Bed bed = beds.get(i);
            int index = i;
            AgentProcesses.Run first = nap(bed, index, 0, speed);
            keep(() -> {
                first.finish();
                for (int round = 1; !keepers.isShutdown(); round++) {
                    nap(bed, index, round, speed).finish();
                }
            });
        }
    }

    /** Runs a whole simulated study in the background, and says where its outcomes are once it has. */
    public void finishAStudy() {
        keep(() -> server.bean(SampleOutcome.class)
                .add(study.administrator(), server.address(), agentJar, homes)
                .ifPresent(id -> progress.accept("a simulated three-site study has finished: "
                        + server.address().resolve("/studies/" + id + "/outcomes"))));
    }

    private void finishNights(List<Bed> beds) throws IOException, InterruptedException {
        Map<Integer, AgentProcesses.Run> runs = new TreeMap<>();
        for (int i = 0; i < beds.size(); i++) {
            if (study.nights(beds.get(i).id()).isEmpty()) {
                progress.accept("simulating night " + (i + 1) + " of " + beds.size());
                String source = "simulated:?seed=" + (i + 1) + "&channels=9&rate=100";
                runs.put(
                        i,
                        start(
                                beds.get(i),
                                "SIM-0" + (i + 1),
                                PRESETS.get(i),
                                source,
                                FINISHED_SPEED,
                                List.of("--for", FINISHED_MINUTES + "min")));
            }
        }
        for (Map.Entry<Integer, AgentProcesses.Run> run : runs.entrySet()) {
            run.getValue().finish();
            study.addTrueStages(beds.get(run.getKey()).id(), run.getKey() + 1, FINISHED_MINUTES);
        }
        await(
                "the nights' outcomes",
                () -> beds.stream()
                        .flatMap(bed -> study.nights(bed.id()).stream())
                        .filter(night -> night.state() == SessionState.COMPLETE)
                        .allMatch(study::isAnalysed));
    }

    private AgentProcesses.Run nap(Bed bed, int index, int round, double speed)
            throws IOException, InterruptedException {
        int number = FINISHED_NIGHTS + 1 + index + round * PRESETS.size();
        String source = "simulated:?start=N3&seed=" + number + "&channels=8&rate=250";
        return startLive(
                bed, "SIM-%02d".formatted(number), PRESETS.get(index), source, speed, List.of("--for", "90min"));
    }

    private Bed pair(int number) throws IOException, InterruptedException {
        Bed bed = new Bed(study.bed("Bed " + number), homes.resolve("bed-" + number));
        agents.start(bed.home(), List.of("pair", server.address().toString(), study.pairingCode(bed.id())))
                .finish();
        return bed;
    }

    private AgentProcesses.Run startLive(
            Bed bed, String participant, String preset, String source, double speed, List<String> more)
            throws IOException, InterruptedException {
        List<UUID> earlier =
                study.nights(bed.id()).stream().map(SessionView::id).toList();
        AgentProcesses.Run run = start(bed, participant, preset, source, speed, more);
        await(
                "an agent to connect",
                () -> !run.process().isAlive()
                        || study.nights(bed.id()).stream().anyMatch(night -> !earlier.contains(night.id())));
        if (!run.process().isAlive()) {
            run.finish();
        }
        return run;
    }

    private AgentProcesses.Run start(
            Bed bed, String participant, String preset, String source, double speed, List<String> more)
            throws IOException {
        study.assign(bed.id(), participant, preset);
        String times = BigDecimal.valueOf(speed).stripTrailingZeros().toPlainString();
        List<String> run = List.of("run", "--source", source, "--output", "none", "--unattended", "--speed", times);
        return agents.start(
                bed.home(), Stream.concat(run.stream(), more.stream()).toList());
    }

    private interface Work {
        void run() throws IOException, InterruptedException;
    }

    private void keep(Work work) {
        keepers.execute(() -> {
            try {
                work.run();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } catch (IOException | RuntimeException e) {
                if (!keepers.isShutdown()) {
                    progress.accept(String.valueOf(e.getMessage()));
                }
            }
        });
    }

    private static void await(String what, BooleanSupplier done) throws IOException, InterruptedException {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (!done.getAsBoolean()) {
            if (Instant.now().isAfter(deadline)) {
                throw new IOException("Gave up waiting for " + what);
            }
            Thread.sleep(100);
        }
    }

    @Override
    public void close() {
        keepers.shutdownNow();
        agents.close();
        try {
            // A study that is still being run ends agents of its own.
            var unused = keepers.awaitTermination(20, TimeUnit.SECONDS);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }
}
