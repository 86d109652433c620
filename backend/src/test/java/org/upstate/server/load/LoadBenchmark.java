package org.upstate.server.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.upstate.core.link.Link;
import org.upstate.core.link.Pairing;
import org.upstate.server.Server;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.ApiTokens;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.Beds;
import org.upstate.server.database.DataFolder;
import org.upstate.server.database.Database;
import org.upstate.server.study.Studies;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;

/**
 * Many beds and viewers on servers of their own, over loopback. It prints times and judges none. Only {@code upstate test
 * LoadBenchmark} runs it; the variables UPSTATE_LOAD_BEDS, _VIEWERS, _WATCHED, _REPLICAS and _SECONDS change its size.
 */
class LoadBenchmark {
    private static final int BEDS = setting("BEDS", 200);
    private static final int VIEWERS = setting("VIEWERS", 50);
    private static final int WATCHED = setting("WATCHED", BEDS);
    private static final int REPLICAS = setting("REPLICAS", 1);
    private static final int SECONDS = setting("SECONDS", 120);
    private static final int WARM_UP_S = 45;
    private static final String TOKEN = "load";

    @TempDir
    Path folder;

    private final List<Program> servers = new ArrayList<>();
    private final List<LoadBed> beds = new ArrayList<>();
    private final List<LoadViewer> viewers = new ArrayList<>();
    private final Delays delays = new Delays();

    private static int setting(String name, int usual) {
        return Integer.parseInt(System.getenv().getOrDefault("UPSTATE_LOAD_" + name, String.valueOf(usual)));
    }

    @Test
    void bedsAndViewers() throws Exception {
        try (DataFolder cluster = DataFolder.claim(folder.resolve("data"));
                Database database = Database.embedded(cluster)) {
            try {
                List<Http> admins = startServers(database, cluster);
                connect(admins);
                run(admins.get(0));
                long stored = JdbcClient.create(new DriverManagerDataSource(database.url()))
                        .sql("select count(*) from session_event")
                        .query(Long.class)
                        .single();
                assertThat(stored)
                        .as("events stored")
                        .isEqualTo(beds.stream().mapToLong(LoadBed::events).sum());
                assertThat(viewers.stream().mapToLong(LoadViewer::missing).sum())
                        .as("frames that viewers lack")
                        .isZero();
            } finally {
                servers.forEach(Program::close);
            }
        }
    }

    private List<Http> startServers(Database database, DataFolder cluster) throws IOException {
        String token;
        try (Server setup =
                Server.start(new Server.Settings("127.0.0.1", 0, folder.resolve("setup"), database.url()))) {
            Viewer admin = setup.bean(Accounts.class).addFirstAdministrator("admin", Lab.PASSWORD);
            token = setup.bean(ApiTokens.class).issue(admin, "load").token();
            UUID site = setup.bean(Studies.class).addSite(admin, "Site", "UTC").id();
            Http anyone = new Http(setup.address(), Map.of());
            for (int i = 0; i < BEDS; i++) {
                UUID bed = setup.bean(Beds.class).add(admin, site, "Bed " + i).id();
                Pairing.Request code = new Pairing.Request(
                        setup.bean(Beds.class).newCode(admin, bed).code());
                beds.add(new LoadBed(
                        anyone.call("POST", Link.PAIR, code, Pairing.class).token()));
            }
        }
        Map<String, String> environment = Map.of(
                "UPSTATE_DATABASE_URL",
                database.url(),
                "UPSTATE_RECORDINGS",
                cluster.recordings().toString(),
                "UPSTATE_METRICS_TOKEN",
                TOKEN,
                "_JAVA_OPTIONS",
                "-Xmx1g -XX:TieredStopAtLevel=4 " + System.getenv().getOrDefault("UPSTATE_JAVA_OPTS", ""));
        List<Http> admins = new ArrayList<>();
        for (int i = 0; i < REPLICAS; i++) {
            servers.add(Program.upstate(
                    folder, environment, "server", "--port", 0, "--data-dir", folder.resolve("replica" + i)));
            admins.add(servers.get(i).server().with("Authorization", "Bearer " + token));
        }
        return admins;
    }

    private void connect(List<Http> admins) {
        for (int i = 0; i < BEDS; i++) {
            beds.get(i).connect(admins.get(i % REPLICAS).address());
        }
        for (int i = 0; i < VIEWERS; i++) {
            int first = i * WATCHED;
            List<LoadBed> watched = IntStream.range(first, first + WATCHED)
                    .mapToObj(bed -> beds.get(bed % BEDS))
                    .toList();
            viewers.add(new LoadViewer(admins.get(i % REPLICAS), watched, delays));
        }
        LoadViewer.stall(admins.get(0), beds);
    }

    private void run(Http server) {
        Http prometheus = server.with("Authorization", "Bearer " + TOKEN);
        drive(WARM_UP_S);
        System.out.printf("warming up: %s%n", delays.takeSummary());
        Duration cpuBefore = cpu(servers.get(0).process.toHandle());
        Duration ownBefore = cpu(ProcessHandle.current());
        drive(SECONDS);
        double serverCores =
                cpu(servers.get(0).process.toHandle()).minus(cpuBefore).toMillis() / 1e3 / SECONDS;
        double ownCores = cpu(ProcessHandle.current()).minus(ownBefore).toMillis() / 1e3 / SECONDS;
        String metrics = prometheus.get("/metrics", String.class);
        for (int waitedS = 0; waitedS < 60 && !isDelivered(); waitedS++) {
            LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
        }
        System.out.printf(
                "%d beds, %d viewers of %d beds each and one that never reads, %d replicas, %d s%n",
                BEDS, VIEWERS, WATCHED, REPLICAS, SECONDS);
        System.out.printf("event to viewer: %s%n", delays.takeSummary());
        System.out.printf("cores: first server %.2f, load generator %.2f%n", serverCores, ownCores);
        metrics.lines()
                .filter(
                        line -> line.matches(
                                "(upstate_(frames|ingest_seconds_(count|sum))|jvm_gc_pause_seconds_max|jvm_memory_used.*\"heap).*"))
                .forEach(System.out::println);
    }

    private boolean isDelivered() {
        return beds.stream().allMatch(LoadBed::isAcknowledged)
                && viewers.stream().allMatch(viewer -> viewer.missing() == 0);
    }

    /** Beds take turns within each tick. An event's time is when it was due, so a late generator counts against the server. */
    private void drive(int seconds) {
        long startNanos = System.nanoTime();
        for (long turn = 0; turn < (long) seconds * LoadBed.TICKS_A_SECOND * BEDS; turn++) {
            long dueNanos = startNanos + turn * 1_000_000_000L / LoadBed.TICKS_A_SECOND / BEDS;
            LockSupport.parkNanos(dueNanos - System.nanoTime());
            beds.get((int) (turn % BEDS)).tick(dueNanos);
        }
    }

    private static Duration cpu(ProcessHandle process) {
        return process.info().totalCpuDuration().orElseThrow();
    }
}
