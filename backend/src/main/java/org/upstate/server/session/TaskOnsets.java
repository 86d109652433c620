package org.upstate.server.session;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.link.Message;
import org.upstate.server.replica.Chores;
import org.upstate.server.replica.Replica;

/**
 * Holds a task's onsets until the bed's agent has fetched them. Browser and agent each ask a replica's steady clock, and
 * where those differ, the database's clock joins them.
 */
@Component
public class TaskOnsets {
    private static final Duration LOOK_EVERY = Duration.ofSeconds(1);

    private static final String ON_OUR_CLOCK = """
            select number, task, label, trial,
                   server_ms + (theirs.offset_ms - ours.offset_ms) as server_ms,
                   o.uncertainty_ms + case when theirs.id = ours.id then 0
                       else theirs.uncertainty_ms + ours.uncertainty_ms + :drift * (
                           abs(extract(epoch from theirs.seen_at) * 1e3 - theirs.offset_ms - server_ms)
                           + abs(extract(epoch from theirs.seen_at - ours.seen_at) * 1e3)) end as uncertainty_ms
            from task_onset o join replica theirs on theirs.id = o.replica_id, replica ours
            where ours.id = :ours and session_id = :session order by number limit 200""";

    /** A server's steady time. Each start of each server has an epoch of its own. */
    public record ClockReading(long epoch, double serverMs) {}

    private final JdbcClient sql;
    private final Replica replica;

    /** Agents ask twice a second, so the table is read only for the nights that may have something in it. */
    private final Set<UUID> awaited = ConcurrentHashMap.newKeySet();

    TaskOnsets(JdbcClient sql, Replica replica, Chores chores) {
        this.sql = sql;
        this.replica = replica;
        chores.every(LOOK_EVERY, "look for task markers", this::look);
    }

    public ClockReading now() {
        return new ClockReading(replica.id(), replica.steadyMs());
    }

    /** The nights that are being recorded for this visit. */
    public List<UUID> recording(UUID booking) {
        return sql.sql("select id from session where booking_id = ? and state = 'RUNNING'")
                .param(booking)
                .query((row, index) -> row.getObject("id", UUID.class))
                .list();
    }

    /** Part of the caller's transaction. An onset on an unknown clock is left out. */
    public void offer(UUID session, String task, String label, int trial, ClockReading at, double uncertaintyMs) {
        sql.sql("""
                        insert into task_onset (session_id, task, label, trial, replica_id, server_ms, uncertainty_ms)
                        select ?, ?, ?, ?, id, ?, ? from replica where id = ?""")
                .params(session, task, label, trial, at.serverMs(), uncertaintyMs, at.epoch())
                .update();
        awaited.add(session);
    }

    boolean mayHaveAny(UUID session) {
        return awaited.contains(session);
    }

    /** Forgets those that the agent has, and gives the next. */
    List<Message.Onset> after(UUID session, long number) {
        sql.sql("delete from task_onset where session_id = ? and number <= ?")
                .params(session, number)
                .update();
        return sql.sql(ON_OUR_CLOCK)
                .param("drift", Replica.DRIFT)
                .param("ours", replica.id())
                .param("session", session)
                .query(Message.Onset.class)
                .list();
    }

    private void look() {
        List<UUID> waiting =
                sql.sql("""
                        with stale as (delete from task_onset where offered_at < now() - interval '1 hour')
                        select distinct session_id from task_onset""").query((row, index) -> row.getObject(1, UUID.class)).list();
        awaited.retainAll(waiting);
        awaited.addAll(waiting);
    }
}
