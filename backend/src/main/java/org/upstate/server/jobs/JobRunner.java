package org.upstate.server.jobs;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import java.io.IOException;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.event.TransactionalEventListener;
import org.upstate.core.BadInputException;
import org.upstate.server.replica.Bus;
import org.upstate.server.replica.Chores;
import org.upstate.server.replica.Replica;

/** Runs the jobs. What a stop or a crash cuts off is done again, by whichever replica is up. */
@Component
class JobRunner {
    private static final Logger LOG = LoggerFactory.getLogger(JobRunner.class);

    /** A job that takes the server down with it must not do so for ever. */
    private static final int MOST_ATTEMPTS = 3;

    private static final Duration PROGRESS_EVERY = Duration.ofMillis(300);

    private record Started(String kind, String subject, int attempts) {}

    private final JdbcClient sql;
    private final Clock clock;
    private final Replica replica;
    private final Bus bus;
    private final Chores chores;
    private final Map<String, JobKind> kinds;
    private final Scheduler scheduler;
    private final Set<Thread> working = new HashSet<>();
    private volatile boolean stopping;

    JobRunner(
            JdbcClient sql,
            DataSource database,
            Clock clock,
            List<JobKind> kinds,
            Replica replica,
            Bus bus,
            Chores chores,
            @Value("${upstate.jobs:1}") int atOnce) {
        this.sql = sql;
        this.clock = clock;
        this.replica = replica;
        this.bus = bus;
        this.chores = chores;
        this.kinds = kinds.stream().collect(Collectors.toMap(JobKind::name, kind -> kind));
        this.scheduler = Scheduler.create(
                        database,
                        Tasks.custom(Jobs.TASK, Void.class)
                                .onFailure((failed, task) ->
                                        task.reschedule(failed, clock.instant().plusSeconds(10)))
                                .onDeadExecutionRevive()
                                .execute((task, context) -> execute(UUID.fromString(task.getId()))))
                .schedulerName(new SchedulerName.Fixed(String.valueOf(replica.id())))
                .threads(Math.max(1, atOnce))
                .pollUsingFetch(0.5, 1)
                .pollingInterval(Duration.ofSeconds(1))
                .heartbeatInterval(Duration.ofSeconds(30))
                .shutdownMaxWait(Duration.ofSeconds(10))
                .enablePriority()
                .build();
    }

    @EventListener(ApplicationReadyEvent.class)
    void start() {
        scheduler.start();
        chores.every(Duration.ofSeconds(2), "free abandoned jobs", this::freeAbandoned);
    }

    /** The roll knows of a dead replica long before its heartbeat is missed. The limit of time covers one that has just joined. */
    void freeAbandoned() {
        if (bus.isSettled()) {
            sql.sql("""
                            update scheduled_tasks set picked = false, picked_by = null, version = version + 1
                            where picked and picked_by <> all (?) and last_heartbeat < ?""")
                    .param(Stream.concat(Stream.of(replica.id()), bus.peers().stream())
                            .map(String::valueOf)
                            .toArray(String[]::new))
                    .param(Timestamp.from(clock.instant().minusSeconds(2)))
                    .update();
        }
    }

    @TransactionalEventListener(Jobs.Enqueued.class)
    void wake() {
        scheduler.triggerCheckForDueExecutions();
    }

    @EventListener(ContextClosedEvent.class)
    void stop() {
        synchronized (working) {
            stopping = true;
            scheduler.pause();
            working.forEach(Thread::interrupt);
        }
        scheduler.stop();
    }

    private CompletionHandler<Void> execute(UUID id) {
        Optional<Started> started = sql.sql("""
                        update job set state = 'RUNNING', progress = 0, attempts = attempts + 1
                        where id = ? and state in ('QUEUED', 'RUNNING') and due_at <= ?
                          and not exists (select from job earlier where earlier.kind = job.kind and earlier.subject = job.subject
                                          and earlier.number < job.number and earlier.state = 'RUNNING')
                        returning kind, subject, attempts""")
                .params(id, Timestamp.from(clock.instant()))
                .query(Started.class)
                .optional();
        if (started.isPresent()) {
            attempt(id, started.get());
        }
        // A job that waits for an earlier one of its kind and subject must not spin.
        Instant soonest = clock.instant().plusMillis(started.isPresent() ? 0 : 500);
        Optional<Instant> again = sql.sql(
                        "select greatest(due_at, ?) from job where id = ? and state in ('QUEUED', 'RUNNING')")
                .params(Timestamp.from(soonest), id)
                .query(Instant.class)
                .optional();
        return (complete, task) -> {
            again.ifPresentOrElse(due -> task.reschedule(complete, due), task::remove);
            wake();
        };
    }

    private void attempt(UUID id, Started job) {
        JobKind kind = kinds.get(job.kind());
        if (kind == null) {
            finish(id, job, "This release of Upstate has no job named " + job.kind() + ".");
            return;
        }
        if (job.attempts() > MOST_ATTEMPTS) {
            finish(
                    id,
                    job,
                    "The server went down during each of " + MOST_ATTEMPTS + " attempts. It may need more memory.");
            return;
        }
        Progress progress = new Progress(id, job);
        try {
            interruptibly(kind, job.subject(), progress);
            finish(id, job, null);
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError | AssertionError error) {
            if (stopping) {
                sql.sql("update job set attempts = attempts - 1 where id = ?")
                        .param(id)
                        .update();
            } else {
                finish(id, job, progress.superseded ? null : explain(job, error));
            }
        }
    }

    private void interruptibly(JobKind kind, String subject, Progress progress) throws IOException {
        try {
            synchronized (working) {
                working.add(Thread.currentThread());
            }
            progress.accept(0);
            kind.run(subject, progress);
        } finally {
            synchronized (working) {
                working.remove(Thread.currentThread());
                Thread.interrupted();
            }
        }
    }

    private static String explain(Started job, Throwable error) {
        if (error instanceof BadInputException) {
            LOG.warn("The job {} of {} failed: {}", job.kind(), job.subject(), error.getMessage());
            return String.valueOf(error.getMessage());
        }
        LOG.error("The job {} of {} failed", job.kind(), job.subject(), error);
        return error instanceof OutOfMemoryError
                ? "The server ran out of memory."
                : "An unexpected " + error.getClass().getSimpleName()
                        + " stopped it. The server's log has the details.";
    }

    private void finish(UUID id, Started job, @Nullable String failure) {
        sql.sql(
                        "delete from job where kind = ? and subject = ? and state in ('DONE', 'FAILED') and number < (select number from job where id = ?)")
                .params(job.kind(), job.subject(), id)
                .update();
        sql.sql("update job set state = ?, progress = 1, failure = ? where id = ?")
                .param(failure == null ? "DONE" : "FAILED")
                .param(failure)
                .param(id)
                .update();
    }

    private final class Progress implements DoubleConsumer {
        private final UUID id;
        private final Started job;
        private Instant nextAt = Instant.MIN;
        private boolean superseded;

        Progress(UUID id, Started job) {
            this.id = id;
            this.job = job;
        }

        @Override
        public void accept(double share) {
            if (!stopping && (share >= 1 || clock.instant().isAfter(nextAt))) {
                nextAt = clock.instant().plus(PROGRESS_EVERY);
                superseded = sql.sql("""
                                update job set progress = ? where id = ?
                                returning exists (select from job later
                                                  where kind = ? and subject = ? and later.number > job.number)""")
                        .params(share, id, job.kind(), job.subject())
                        .query(Boolean.class)
                        .single();
            }
            if (stopping || superseded) {
                throw new CancellationException();
            }
        }
    }
}
