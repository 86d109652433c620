package org.upstate.server.session;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.upstate.core.link.Message;
import reactor.core.publisher.BufferOverflowStrategy;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;

/** Joins agents to the browsers that watch them, in memory. A slow browser loses updates and holds up nobody. */
@Component
class LiveSessions {
    /** A connected agent. */
    interface Agent {
        /** False when the connection has gone. */
        boolean send(Message message);

        void hangUp();
    }

    /** What a browser is told: whether the agent is connected, and what it has just said, if anything. */
    record Update(UUID session, boolean linked, @Nullable Message message) {}

    private static final int MAX_WAITING_UPDATES = 1024;
    private static final int MAX_TRACES = 900;
    private static final int MAX_BATCHES = 40;
    private static final double TRACE_S = 30;

    private static final class Live {
        final List<FluxSink<Update>> watchers = new ArrayList<>();
        final Deque<Message.Trace> traces = new ArrayDeque<>();
        final Deque<Message.Events> batches = new ArrayDeque<>();

        @Nullable
        Agent agent;

        Message.@Nullable Status status;
    }

    private final Map<UUID, Live> sessions = new HashMap<>();

    /** An older connection of the same session is dead, whether or not it knows. */
    void link(UUID id, Agent agent) {
        Agent older;
        synchronized (this) {
            Live live = sessions.computeIfAbsent(id, unused -> new Live());
            older = live.agent;
            live.agent = agent;
            tell(id, live, null);
        }
        if (older != null) {
            older.hangUp();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    synchronized void unlink(UUID id, Agent agent) {
        Live live = sessions.get(id);
        if (live != null && live.agent == agent) {
            live.agent = null;
            tell(id, live, null);
            forgetIfIdle(id, live);
        }
    }

    synchronized void show(UUID id, Message message) {
        Live live = sessions.get(id);
        if (live == null) {
            return;
        }
        if (message instanceof Message.Status status) {
            live.status = status;
        } else if (message instanceof Message.Events batch) {
            live.batches.add(batch);
            if (live.batches.size() > MAX_BATCHES) {
                live.batches.remove();
            }
        } else if (message instanceof Message.Trace trace) {
            live.traces.add(trace);
            while (live.traces.size() > MAX_TRACES || endS(live.traces.element()) < trace.startS() - TRACE_S) {
                live.traces.remove();
            }
        }
        tell(id, live, message);
    }

    /** False when the agent is not connected. */
    boolean command(UUID id, Message message) {
        Agent agent;
        synchronized (this) {
            Live live = sessions.get(id);
            agent = live == null ? null : live.agent;
        }
        return agent != null && agent.send(message);
    }

    /** The last half minute, and then everything new. */
    Flux<Update> watch(UUID id) {
        return Flux.<Update>create(watcher -> {
                    join(id, watcher);
                    watcher.onDispose(() -> leave(id, watcher));
                })
                .onBackpressureBuffer(MAX_WAITING_UPDATES, BufferOverflowStrategy.DROP_OLDEST);
    }

    private synchronized void join(UUID id, FluxSink<Update> watcher) {
        Live live = sessions.computeIfAbsent(id, unused -> new Live());
        live.watchers.add(watcher);
        live.batches.forEach(batch -> watcher.next(new Update(id, live.agent != null, batch)));
        live.traces.forEach(trace -> watcher.next(new Update(id, live.agent != null, trace)));
        watcher.next(new Update(id, live.agent != null, live.status));
    }

    private synchronized void leave(UUID id, FluxSink<Update> watcher) {
        Live live = sessions.get(id);
        if (live != null) {
            live.watchers.remove(watcher);
            forgetIfIdle(id, live);
        }
    }

    private void forgetIfIdle(UUID id, Live live) {
        if (live.agent == null && live.watchers.isEmpty()) {
            sessions.remove(id);
        }
    }

    private static void tell(UUID id, Live live, @Nullable Message message) {
        Update update = new Update(id, live.agent != null, message);
        List.copyOf(live.watchers).forEach(watcher -> watcher.next(update));
    }

    private static double endS(Message.Trace trace) {
        return trace.startS() + Math.max(0, trace.uv().size() / trace.rateHz());
    }
}
