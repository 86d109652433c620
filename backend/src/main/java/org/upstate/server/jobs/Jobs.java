package org.upstate.server.jobs;

import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import javax.sql.DataSource;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/**
 * Asks for background work. A request is part of the caller's transaction, and joins one for the same kind and subject
 * that is still waiting. It checks no access.
 */
@Service
@Transactional
public class Jobs {
    static final String TASK = "job";

    private static final int USUAL = 50;
    private static final int LAST = 10;

    record Enqueued() {}

    private final JdbcClient sql;
    private final SchedulerClient scheduler;
    private final ApplicationEventPublisher publisher;
    private final Clock clock;

    Jobs(JdbcClient sql, DataSource database, ApplicationEventPublisher publisher, Clock clock) {
        this.sql = sql;
        this.scheduler = SchedulerClient.Builder.create(new TransactionAwareDataSourceProxy(database))
                .enablePriority()
                .build();
        this.publisher = publisher;
        this.clock = clock;
    }

    /** As soon as a worker is free. */
    public void enqueue(String kind, String subject) {
        add(kind, subject, Duration.ZERO, USUAL);
    }

    /** Once nobody has asked for it again for this long: for work that each edit makes stale. */
    public void enqueueAfter(String kind, String subject, Duration quiet) {
        add(kind, subject, quiet, USUAL);
    }

    /** When no other job is due: for a backlog that nobody is waiting for. */
    public void enqueueLast(String kind, String subject) {
        add(kind, subject, Duration.ZERO, LAST);
    }

    /** Of the job that was asked for last; empty when there never was one. */
    @Transactional(readOnly = true)
    public Optional<JobStatus> status(String kind, String subject) {
        return sql.sql(
                        "select state, progress, failure from job where kind = ? and subject = ? order by number desc limit 1")
                .params(kind, subject)
                .query(JobStatus.class)
                .optional();
    }

    private void add(String kind, String subject, Duration delay, int priority) {
        UUID id = UUID.randomUUID();
        Instant due = clock.instant().plus(delay);
        // The update locks a waiting job until the caller commits, so it cannot start on the inputs of before.
        UUID waiting = sql.sql("""
                        insert into job (id, kind, subject, due_at) values (?, ?, ?, ?)
                        on conflict (kind, subject) where state = 'QUEUED' do update set due_at = excluded.due_at
                        returning id""")
                .params(id, kind, subject, Timestamp.from(due))
                .query(UUID.class)
                .single();
        if (waiting.equals(id)) {
            scheduler.scheduleIfNotExists(
                    new TaskInstance.Builder<Void>(TASK, id.toString())
                            .priority(priority)
                            .build(),
                    due);
        } else {
            sql.sql("""
                            update scheduled_tasks set priority = greatest(priority, ?), execution_time = least(execution_time, ?)
                            where task_name = ? and task_instance = ? and not picked""")
                    .params(priority, Timestamp.from(due), TASK, waiting.toString())
                    .update();
        }
        publisher.publishEvent(new Enqueued());
    }
}
