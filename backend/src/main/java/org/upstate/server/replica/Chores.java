package org.upstate.server.replica;

import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/** Small tasks that every replica repeats. One that fails is tried again, and logged once until it next succeeds. */
@Component
public class Chores {
    private static final Logger LOG = LoggerFactory.getLogger(Chores.class);

    private final ScheduledExecutorService threads =
            Executors.newScheduledThreadPool(2, new CustomizableThreadFactory("chore-"));
    private final Set<String> failing = ConcurrentHashMap.newKeySet();

    Chores() {}

    /** The first run is one period from now. */
    public void every(Duration period, String name, Runnable chore) {
        long periodMs = period.toMillis();
        var unused = threads.scheduleWithFixedDelay(() -> run(name, chore), periodMs, periodMs, TimeUnit.MILLISECONDS);
    }

    private void run(String name, Runnable chore) {
        try {
            chore.run();
            failing.remove(name);
        } catch (RuntimeException error) {
            if (!threads.isShutdown() && failing.add(name)) {
                LOG.warn("Could not {}: {}", name, error.toString());
            }
        }
    }

    @EventListener(ContextClosedEvent.class)
    @PreDestroy
    void stop() {
        threads.shutdownNow();
    }
}
