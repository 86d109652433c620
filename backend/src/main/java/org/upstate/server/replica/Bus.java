package org.upstate.server.replica;

import jakarta.annotation.PreDestroy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/**
 * Carries lines of JSON to the other replicas by LISTEN and NOTIFY, on one thread with a connection of its own. Lines are lost
 * while the database is away, so nothing may depend on them alone. A lone replica sends nothing.
 */
@Component
public class Bus {
    /** Called on the bus's thread, which it must not hold up. */
    public interface Listener {
        void heard(long replica, String line);

        void peersChanged(Set<Long> peers);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Bus.class);
    private static final String CHANNEL = "upstate_1";
    private static final int MOST_WAITING = 50_000;
    private static final int BATCH_MS = 10;
    private static final int ALONE_MS = 250;
    private static final int ANSWER_MS = 15_000;
    private static final Duration ROLL_EVERY = Duration.ofSeconds(1);
    private static final Duration RETRY = Duration.ofMillis(500);

    /** After a restart of the database, every replica that lives is back on the roll within this time. */
    private static final Duration SETTLING = Duration.ofSeconds(5);

    private final String url;
    private final long self;
    private final BlockingQueue<String> waiting = new ArrayBlockingQueue<>(MOST_WAITING);
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();
    private final Thread thread = new Thread(this::run, "bus");
    private volatile Set<Long> peers = Set.of();
    private volatile boolean connected;
    private volatile long connectedNanos;
    private volatile boolean stopping;

    Bus(@Value("${spring.datasource.url}") String url, Replica replica) {
        this.url = url;
        self = replica.id();
    }

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    /** Never waits. The line is made only if there is someone to hear it. */
    public void publish(Supplier<String> line) {
        if (!peers.isEmpty()) {
            waiting.offer(line.get());
        }
    }

    /** Whether the database answered within the last few seconds. */
    public boolean isConnected() {
        return connected;
    }

    /** The other replicas that are up. */
    public Set<Long> peers() {
        return peers;
    }

    /** Whether a replica that is not among the peers can be taken for dead. */
    public boolean isSettled() {
        return connected && System.nanoTime() - connectedNanos > SETTLING.toNanos();
    }

    /** Returns once this replica is on the roll, so that no other takes its jobs for abandoned. */
    @EventListener(ContextRefreshedEvent.class)
    void start() {
        thread.setDaemon(true);
        thread.start();
        for (int waitedMs = 0; !connected && waitedMs < ANSWER_MS; waitedMs += BATCH_MS) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(BATCH_MS));
        }
    }

    @PreDestroy
    void stop() throws InterruptedException {
        stopping = true;
        thread.join(2L * ALONE_MS);
    }

    private void run() {
        while (!stopping) {
            try (Connection connection = DriverManager.getConnection(url)) {
                join(connection);
                carry(connection);
            } catch (SQLException | RuntimeException error) {
                if (connected && !stopping) {
                    LOG.warn("The database is away: {}", error.getMessage());
                }
            }
            connected = false;
            know(Set.of());
            waiting.clear();
            LockSupport.parkNanos(stopping ? 0 : RETRY.toNanos());
        }
    }

    private void join(Connection connection) throws SQLException {
        connection.setNetworkTimeout(Runnable::run, ANSWER_MS);
        try (Statement statement = connection.createStatement()) {
            statement.execute("set synchronous_commit = off; listen " + CHANNEL);
        }
        Roll.sign(connection, self);
        callRoll(connection);
        // An empty line tells the others at once that we are here.
        send(connection, List.of(""));
        connectedNanos = System.nanoTime();
        connected = true;
    }

    private void carry(Connection connection) throws SQLException {
        Notifications incoming = new Notifications();
        PGConnection postgres = connection.unwrap(PGConnection.class);
        long rolledNanos = System.nanoTime();
        long sentNanos = rolledNanos;
        while (!stopping) {
            for (PGNotification piece : postgres.getNotifications(peers.isEmpty() ? ALONE_MS : BATCH_MS)) {
                take(incoming, piece.getParameter());
            }
            long now = System.nanoTime();
            if (!waiting.isEmpty() && now - sentNanos >= TimeUnit.MILLISECONDS.toNanos(BATCH_MS)) {
                sentNanos = now;
                List<String> lines = new ArrayList<>();
                waiting.drainTo(lines);
                send(connection, lines);
            }
            if (now - rolledNanos >= ROLL_EVERY.toNanos()) {
                rolledNanos = now;
                callRoll(connection);
            }
        }
    }

    private void take(Notifications incoming, String piece) {
        long sender = Notifications.sender(piece);
        if (sender == self) {
            return;
        }
        if (!peers.contains(sender)) {
            know(Stream.concat(peers.stream(), Stream.of(sender)).collect(Collectors.toUnmodifiableSet()));
        }
        for (String line : incoming.take(piece)) {
            if (!line.isEmpty()) {
                listeners.forEach(listener -> listener.heard(sender, line));
            }
        }
    }

    private void send(Connection connection, List<String> lines) throws SQLException {
        try (PreparedStatement notify =
                connection.prepareStatement("select pg_notify('" + CHANNEL + "', piece) from unnest(?) piece")) {
            notify.setArray(
                    1,
                    connection.createArrayOf(
                            "text", Notifications.pieces(self, lines).toArray()));
            notify.execute();
        }
    }

    private void callRoll(Connection connection) throws SQLException {
        Set<Long> others = Roll.call(connection);
        others.remove(self);
        know(Set.copyOf(others));
    }

    private void know(Set<Long> others) {
        if (!others.equals(peers)) {
            peers = others;
            listeners.forEach(listener -> listener.peersChanged(others));
        }
    }
}
