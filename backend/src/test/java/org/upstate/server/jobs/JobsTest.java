package org.upstate.server.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.support.TransactionTemplate;
import org.upstate.server.Server;
import org.upstate.server.jobs.JobStatus.State;
import org.upstate.server.replica.Bus;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;

class JobsTest {
    private static final String KIND = WaitingJob.NAME;

    @TempDir
    Path folder;

    private static JobStatus ended(Jobs jobs, Path subject) {
        Lab.eventually()
                .until(() ->
                        !jobs.status(KIND, subject.toString()).orElseThrow().pending());
        return jobs.status(KIND, subject.toString()).orElseThrow();
    }

    private Path subject(String name) throws IOException {
        return Files.createDirectory(folder.resolve(name));
    }

    @Test
    void aRequestStandsOrFallsWithItsTransaction() {
        Jobs jobs = Lab.bean(Jobs.class);
        Lab.bean(TransactionTemplate.class).executeWithoutResult(transaction -> {
            jobs.enqueue(KIND, folder.toString());
            assertThat(jobs.status(KIND, folder.toString())).contains(new JobStatus(State.QUEUED, 0, null));
            transaction.setRollbackOnly();
        });

        assertThat(jobs.status(KIND, folder.toString())).isEmpty();
        assertThat(Lab.bean(JdbcClient.class)
                        .sql(
                                "select task_instance from scheduled_tasks where task_instance not in (select id::text from job)")
                        .query(String.class)
                        .list())
                .isEmpty();
    }

    @Test
    void jobsTakeTurnsAndSayHowTheyEnded() throws IOException {
        Jobs jobs = Lab.bean(Jobs.class);
        Path first = subject("first");
        Path second = subject("second");
        Path backlog = subject("backlog");
        jobs.enqueue(KIND, first.toString());
        Lab.eventually()
                .until(() -> jobs.status(KIND, first.toString())
                        .orElseThrow()
                        .equals(new JobStatus(State.RUNNING, 0.25, null)));

        jobs.enqueueLast(KIND, backlog.toString());
        jobs.enqueue(KIND, second.toString());
        jobs.enqueue(KIND, second.toString());
        WaitingJob.end(second, "refuse");
        WaitingJob.end(backlog, "break");
        assertThat(jobs.status(KIND, second.toString()).orElseThrow().state()).isEqualTo(State.QUEUED);
        WaitingJob.end(first, "succeed");

        assertThat(ended(jobs, first)).isEqualTo(new JobStatus(State.DONE, 1, null));
        assertThat(ended(jobs, second)).isEqualTo(new JobStatus(State.FAILED, 1, "The night is upside down."));
        assertThat(WaitingJob.starts(second))
                .as("two requests that waited together")
                .isEqualTo(1);
        assertThat(ended(jobs, backlog).failure())
                .contains("IllegalStateException")
                .doesNotContain("secret");
    }

    @Test
    void aRunningJobGivesWayToItsOwnRepeat() throws IOException {
        Jobs jobs = Lab.bean(Jobs.class);
        jobs.enqueue(KIND, folder.toString());
        Lab.eventually().until(() -> WaitingJob.starts(folder) == 1);

        jobs.enqueueAfter(KIND, folder.toString(), Duration.ofMillis(100));

        Lab.eventually().until(() -> WaitingJob.starts(folder) == 2);
        WaitingJob.end(folder, "succeed");
        assertThat(ended(jobs, folder).state()).isEqualTo(State.DONE);
    }

    @Test
    void aJobStaysWithItsReplicaAndSurvivesAKillAndAnOrderlyStop() throws IOException, InterruptedException {
        Path work = subject("work");
        String url = Lab.emptyDatabase();
        DataSource source = new DriverManagerDataSource(url);
        Jobs jobs = new Jobs(JdbcClient.create(source), source, event -> {}, Clock.systemUTC());
        Path data = folder.resolve("data");
        Server.Settings settings = new Server.Settings("127.0.0.1", 0, data, url);
        Map<String, String> shared = Map.of(
                "UPSTATE_DATABASE_URL",
                url,
                "UPSTATE_RECORDINGS",
                Files.createDirectories(data.resolve("recordings")).toString());
        try (Program killed =
                Program.upstate(folder, shared, "server", "--port", 0, "--data-dir", folder.resolve("other"))) {
            killed.server();
            jobs.enqueue(KIND, work.toString());
            Lab.eventually().until(() -> WaitingJob.starts(work) == 1);
            try (Server stopped = Server.start(settings)) {
                Lab.eventually().until(stopped.bean(Bus.class)::isSettled);
                stopped.bean(JobRunner.class).freeAbandoned();
                assertThat(JdbcClient.create(source)
                                .sql("select picked_by::bigint from scheduled_tasks")
                                .query(Long.class)
                                .set())
                        .as("left with a replica that lives")
                        .isEqualTo(stopped.bean(Bus.class).peers());
                killed.process.destroyForcibly().waitFor();
                Lab.eventually().until(() -> WaitingJob.starts(work) == 2);
            }
        }
        assertThat(JdbcClient.create(source)
                        .sql("select attempts from job")
                        .query(Integer.class)
                        .single())
                .as("only the kill counts against it")
                .isEqualTo(1);

        WaitingJob.end(work, "succeed");
        try (Server last = Server.start(settings)) {
            assertThat(ended(last.bean(Jobs.class), work).state()).isEqualTo(State.DONE);
            assertThat(WaitingJob.starts(work)).isEqualTo(3);
        }
    }
}
