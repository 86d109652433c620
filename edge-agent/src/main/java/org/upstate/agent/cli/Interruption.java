package org.upstate.agent.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into an orderly end: the process lives until the work has returned its exit status. */
final class Interruption implements AutoCloseable {
    private static final long GRACE_S = 90;

    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private final Thread hook;
    private volatile long sinceNanos;
    private volatile boolean happened;

    Interruption(Runnable stop) {
        hook = new Thread(() -> {
            sinceNanos = System.nanoTime();
            happened = true;
            stop.run();
            Runtime.getRuntime()
                    .halt(status.completeOnTimeout(1, GRACE_S, TimeUnit.SECONDS).join());
        });
        Runtime.getRuntime().addShutdownHook(hook);
    }

    boolean happenedOver(long secondsAgo) {
        return happened && System.nanoTime() - sinceNanos > TimeUnit.SECONDS.toNanos(secondsAgo);
    }

    int exitWith(int exitStatus) {
        status.complete(exitStatus);
        return exitStatus;
    }

    @Override
    public void close() {
        status.complete(1);
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyRunning) {
            // The hook ends the process.
        }
    }
}
