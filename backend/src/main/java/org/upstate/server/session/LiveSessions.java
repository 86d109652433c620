package org.upstate.server.session;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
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

    private static final class Live {
        final Audience sighted;
        final Audience blinded;
        final Blindfold blindfold = new Blindfold();
        final Map<UUID, CompletableFuture<Message.Done>> asked = new ConcurrentHashMap<>();

        @Nullable
        Agent agent;

        Live(UUID id) {
            sighted = new Audience(id);
            blinded = new Audience(id);
        }

        void link(@Nullable Agent connected) {
            agent = connected;
            sighted.link(connected != null);
            blinded.link(connected != null);
        }

        void show(Message whole, Message forBlinded) {
            sighted.show(whole);
            blindfold.pass(forBlinded).forEach(blinded::show);
        }
    }

    private final Map<UUID, Live> sessions = new HashMap<>();

    /** An older connection of the same session is dead, whether or not it knows. */
    void link(UUID id, Agent agent) {
        Agent older;
        synchronized (this) {
            Live live = sessions.computeIfAbsent(id, Live::new);
            older = live.agent;
            live.link(agent);
        }
        if (older != null) {
            older.hangUp();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    synchronized void unlink(UUID id, Agent agent) {
        Live live = sessions.get(id);
        if (live != null && live.agent == agent) {
            live.link(null);
            forgetIfIdle(id, live);
        }
    }

    synchronized void show(UUID id, Message message) {
        Live live = sessions.get(id);
        if (live != null) {
            live.show(message, message);
        }
    }

    synchronized void show(UUID id, Ingest.Fresh events) {
        Live live = sessions.get(id);
        if (live != null) {
            Message.Events forBlinded = Blindfold.hide(events.batch(), events.earlierDetections());
            if (forBlinded.events().isEmpty()) {
                live.sighted.show(events.batch());
            } else {
                live.show(events.batch(), forBlinded);
            }
        }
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

    /** Sends a control, and gives the agent's answer; empty when it is not connected. The caller sets the time limit. */
    Optional<CompletableFuture<Message.Done>> ask(UUID id, Message.Control control) {
        CompletableFuture<Message.Done> answer = new CompletableFuture<>();
        synchronized (this) {
            Live live = sessions.get(id);
            if (live != null) {
                live.asked.put(control.id(), answer);
                var unused = answer.whenComplete((done, error) -> live.asked.remove(control.id()));
            }
        }
        if (command(id, control)) {
            return Optional.of(answer);
        }
        answer.cancel(false);
        return Optional.empty();
    }

    synchronized void answered(UUID id, Message.Done done) {
        Live live = sessions.get(id);
        CompletableFuture<Message.Done> answer = live == null || done.id() == null ? null : live.asked.get(done.id());
        if (answer != null) {
            answer.complete(done);
        }
    }

    /** The last half minute, and then everything new. */
    Flux<Update> watch(UUID id, boolean blinded) {
        return Flux.<Update>create(watcher -> {
                    join(id, watcher, blinded);
                    watcher.onDispose(() -> leave(id, watcher));
                })
                .onBackpressureBuffer(MAX_WAITING_UPDATES, BufferOverflowStrategy.DROP_OLDEST);
    }

    private synchronized void join(UUID id, FluxSink<Update> watcher, boolean blinded) {
        Live live = sessions.computeIfAbsent(id, Live::new);
        (blinded ? live.blinded : live.sighted).join(watcher);
    }

    private synchronized void leave(UUID id, FluxSink<Update> watcher) {
        Live live = sessions.get(id);
        if (live != null) {
            live.sighted.leave(watcher);
            live.blinded.leave(watcher);
            forgetIfIdle(id, live);
        }
    }

    private void forgetIfIdle(UUID id, Live live) {
        if (live.agent == null && live.sighted.isEmpty() && live.blinded.isEmpty()) {
            sessions.remove(id);
        }
    }
}
