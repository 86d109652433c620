package org.upstate.server.session;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.link.Message;

/** Holds a task's onsets until the bed's agent has fetched them, on a clock that browser and agent both ask. */
@Component
public class TaskOnsets {
    private static final int MOST_WAITING = 20_000;
    private static final double KEPT_MS = 3_600_000;

    /** The server's steady time. A reading from before a restart, which has another epoch, is worthless. */
    public record ClockReading(long epoch, double serverMs) {}

    private final JdbcClient sql;
    private final long epoch = System.currentTimeMillis();
    private final long originNanos = System.nanoTime();
    private final Map<UUID, Deque<Message.Onset>> waiting = new HashMap<>();

    /** Numbers go on rising across a restart, since the agent remembers the last that it has. */
    private long number = epoch * 1000;

    TaskOnsets(JdbcClient sql) {
        this.sql = sql;
    }

    public ClockReading now() {
        return new ClockReading(epoch, (System.nanoTime() - originNanos) / 1e6);
    }

    /** The nights that are being recorded for this visit. */
    public List<UUID> recording(UUID booking) {
        return sql.sql("select id from session where booking_id = ? and state = 'RUNNING'")
                .param(booking)
                .query((row, index) -> row.getObject("id", UUID.class))
                .list();
    }

    public synchronized void offer(
            UUID session, String task, String label, int trial, ClockReading at, double uncertaintyMs) {
        double oldestMs = now().serverMs() - KEPT_MS;
        waiting.values().removeIf(onsets -> onsets.isEmpty() || onsets.getLast().serverMs() < oldestMs);
        Deque<Message.Onset> onsets = waiting.computeIfAbsent(session, unused -> new ArrayDeque<>());
        if (at.epoch() == epoch && onsets.size() < MOST_WAITING) {
            onsets.add(new Message.Onset(++number, task, label, trial, at.serverMs(), uncertaintyMs));
        }
    }

    synchronized Message.Synced answer(UUID session, Message.Sync sync) {
        Deque<Message.Onset> onsets = waiting.getOrDefault(session, new ArrayDeque<>());
        onsets.removeIf(onset -> onset.number() <= sync.onsetsThrough());
        return new Message.Synced(
                sync.askedNanos(), now().serverMs(), onsets.stream().limit(200).toList());
    }
}
