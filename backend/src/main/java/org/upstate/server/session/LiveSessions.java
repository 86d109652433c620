package org.upstate.server.session;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.server.replica.Bus;
import org.upstate.server.replica.Chores;
import reactor.core.publisher.Flux;

/**
 * Joins agents to the browsers that watch them, whichever replica each is on. A replica repeats what its agents say on the
 * {@link Bus}, so all hold the same picture.
 */
@Component
class LiveSessions implements Bus.Listener {
    /** A connected agent. */
    interface Agent {
        /** False when the connection has gone. */
        boolean send(Message message);

        void hangUp();

        /** Reads from the database whether the bed may still be connected, and may still stimulate. */
        void review();
    }

    /** What a browser is told: whether the agent is connected, and what it has just said, if anything. */
    record Update(UUID session, boolean linked, @Nullable Message message) {}

    /** A night that a browser asks for, and whether it must be kept from telling the arm. */
    record Watched(UUID session, boolean running, boolean blinded) {}

    enum News {
        LINKED,
        STILL_LINKED,
        UNLINKED,
        SAID,
        COMMAND
    }

    /** A line on the bus. */
    record Relay(News news, UUID session, @Nullable Message message, long earlierDetections) {}

    private static final Duration REVIEW_EVERY = Duration.ofSeconds(4);

    private final Map<UUID, LiveSession> sessions = new ConcurrentHashMap<>();
    private final Map<List<UUID>, CompletableFuture<Message.Done>> asked = new ConcurrentHashMap<>();
    private final AtomicInteger watchers = new AtomicInteger();
    private final Bus bus;
    private final Counter dropped;

    LiveSessions(Bus bus, Chores chores, MeterRegistry meters) {
        this.bus = bus;
        dropped = meters.counter("upstate.frames.dropped");
        meters.gauge("upstate.viewers", watchers);
        Gauge.builder("upstate.beds.linked", () -> agents().count()).register(meters);
        bus.listen(this);
        chores.every(REVIEW_EVERY, "review the connected beds", () -> agents().forEach(Agent::review));
    }

    void link(UUID id, Agent agent) {
        move(id, agent, LiveSession.NOWHERE);
        relay(News.LINKED, id, null, 0);
    }

    /** An older connection of the same session is dead, whether or not it knows. */
    private void move(UUID id, @Nullable Agent here, long elsewhere) {
        List<Agent> older = new ArrayList<>();
        change(id, live -> {
            Optional.ofNullable(live.agent()).ifPresent(older::add);
            live.link(here, elsewhere);
        });
        older.forEach(Agent::hangUp);
    }

    void unlink(UUID id, Agent agent) {
        change(id, live -> {
            if (agent.equals(live.agent())) {
                live.link(null, LiveSession.NOWHERE);
                relay(News.UNLINKED, id, null, 0);
            }
        });
    }

    /** Passes on what an agent of this replica has said. */
    void show(UUID id, Message message, long earlierDetections) {
        take(id, message, earlierDetections);
        relay(News.SAID, id, message, earlierDetections);
    }

    private void take(UUID id, Message message, long earlierDetections) {
        if (!(message instanceof Message.Done done)) {
            change(id, live -> live.show(message, earlierDetections));
        } else if (done.id() != null) {
            Optional.ofNullable(asked.get(List.of(id, done.id()))).ifPresent(answer -> answer.complete(done));
        }
    }

    /** False when the agent is not connected. */
    boolean command(UUID id, Message message) {
        LiveSession live = sessions.get(id);
        if (live != null && live.replica() != LiveSession.NOWHERE) {
            relay(News.COMMAND, id, message, 0);
            return true;
        }
        return commandHere(id, message);
    }

    private boolean commandHere(UUID id, Message message) {
        LiveSession live = sessions.get(id);
        Agent agent = live == null ? null : live.agent();
        return agent != null && agent.send(message);
    }

    /** Sends a control, and gives the agent's answer; empty when it is not connected. The caller sets the time limit. */
    Optional<CompletableFuture<Message.Done>> ask(UUID id, Message.Control control) {
        List<UUID> key = List.of(id, control.id());
        CompletableFuture<Message.Done> answer = new CompletableFuture<>();
        asked.put(key, answer);
        var unused = answer.whenComplete((done, error) -> asked.remove(key));
        if (command(id, control)) {
            return Optional.of(answer);
        }
        answer.cancel(false);
        return Optional.empty();
    }

    /** The last half minute of each night, and then everything new, as the texts of {@link Update}s. */
    Flux<String> watch(List<Watched> nights) {
        return Flux.using(() -> join(nights), Watcher::texts, watcher -> leave(nights, watcher));
    }

    private Watcher join(List<Watched> nights) {
        Watcher watcher = new Watcher(nights.size(), dropped);
        watchers.incrementAndGet();
        for (Watched night : nights) {
            if (night.running()) {
                change(night.session(), live -> live.audience(night.blinded()).join(watcher));
            } else {
                watcher.offer(new Frame(new Update(night.session(), false, new Message.Ended())));
            }
        }
        return watcher;
    }

    private void leave(List<Watched> nights, Watcher watcher) {
        watchers.decrementAndGet();
        nights.forEach(night ->
                change(night.session(), live -> live.audience(night.blinded()).leave(watcher)));
    }

    @Override
    public void heard(long replica, String line) {
        Relay relay = Link.decode(line, Relay.class);
        UUID id = relay.session();
        switch (relay.news()) {
            case LINKED -> move(id, null, replica);
            case STILL_LINKED -> locate(id, replica);
            case UNLINKED -> forget(id, other -> other == replica);
            case SAID -> {
                locate(id, replica);
                take(id, Objects.requireNonNull(relay.message()), relay.earlierDetections());
            }
            case COMMAND -> commandHere(id, Objects.requireNonNull(relay.message()));
        }
    }

    @Override
    public void peersChanged(Set<Long> peers) {
        sessions.forEach((id, live) -> {
            forget(id, other -> !peers.contains(other));
            if (live.agent() != null) {
                relay(News.STILL_LINKED, id, null, 0);
            }
        });
    }

    /** Mends the picture after lost or crossed news. */
    private void locate(UUID id, long replica) {
        change(id, live -> {
            if (live.agent() == null && live.replica() != replica) {
                live.link(null, replica);
            }
        });
    }

    private void forget(UUID id, LongPredicate lost) {
        change(id, live -> {
            if (live.replica() != LiveSession.NOWHERE && lost.test(live.replica())) {
                live.link(null, LiveSession.NOWHERE);
            }
        });
    }

    private void relay(News news, UUID id, @Nullable Message message, long earlierDetections) {
        bus.publish(() -> Link.encode(new Relay(news, id, message, earlierDetections)));
    }

    /** Under the map's lock for this session alone. An agent must not be called here, since it may hold its own. */
    private void change(UUID id, Consumer<LiveSession> change) {
        sessions.compute(id, (unused, known) -> {
            LiveSession live = known == null ? new LiveSession(id) : known;
            change.accept(live);
            return live.isIdle() ? null : live;
        });
    }

    private Stream<Agent> agents() {
        return sessions.values().stream().flatMap(live -> Stream.ofNullable(live.agent()));
    }
}
