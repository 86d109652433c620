package org.upstate.server.cli;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;

/** What a command has started. It is stopped in reverse order when the process ends, by a signal or an error. */
final class Lifetime {
    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private boolean ended;

    Lifetime() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::end, "shutdown"));
    }

    /** A signal that comes meanwhile waits, so that nothing is left half started. */
    synchronized <T extends AutoCloseable> T start(Callable<T> starter) throws Exception {
        while (ended) {
            wait();
        }
        T part = starter.call();
        started.push(part);
        return part;
    }

    /** Waits for the end of the process. */
    void stay() throws InterruptedException {
        new CountDownLatch(1).await();
    }

    private synchronized void end() {
        ended = true;
        for (AutoCloseable part : started) {
            try {
                part.close();
            } catch (Exception e) {
                Main.say("while stopping: " + e);
            }
        }
    }
}
