package org.upstate.server.database;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts a program again whenever it has died, until it is closed. */
final class Watchdog implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);

    private final BooleanSupplier alive;
    private final Callable<Closeable> start;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "postgres-watchdog");
        thread.setDaemon(true);
        return thread;
    });
    private @Nullable Closeable running;
    private boolean closed;

    Watchdog(Closeable running, BooleanSupplier alive, Callable<Closeable> start) {
        this.running = running;
        this.alive = alive;
        this.start = start;
        // A system that cannot show it alive even now would have it restarted for ever.
        if (alive.getAsBoolean()) {
            var unused = timer.scheduleWithFixedDelay(this::look, 1, 1, TimeUnit.SECONDS);
        }
    }

    private synchronized void look() {
        if (closed || (running != null && alive.getAsBoolean())) {
            return;
        }
        LOG.warn("The embedded PostgreSQL has died; starting it again");
        try {
            stop();
            running = start.call();
        } catch (Exception failed) {
            LOG.warn("It did not start: {}", failed.getMessage());
        }
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        timer.shutdown();
        stop();
    }

    private void stop() throws IOException {
        Closeable old = running;
        running = null;
        if (old != null) {
            old.close();
        }
    }
}
