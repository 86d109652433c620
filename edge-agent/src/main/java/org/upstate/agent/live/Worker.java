package org.upstate.agent.live;

import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** A thread that repeats one step, and rests when there is nothing to do. A failed step is reported and tried again. */
final class Worker {
    private static final long ENDING_MS = 30_000;

    /** Does some work, and says whether more is waiting. */
    interface Step {
        boolean run() throws IOException;
    }

    private final Thread thread;
    private volatile boolean ending;

    Worker(String name, long restMs, Step step, Consumer<String> onFault) {
        thread = new Thread(() -> repeat(step, restMs * 1_000_000, onFault), name);
        thread.setDaemon(true);
    }

    void start() {
        thread.start();
    }

    /** Ends the rest early. Takes no lock. */
    void wake() {
        LockSupport.unpark(thread);
    }

    /** Lets it do what is waiting, and says whether it then ended. */
    boolean end() throws InterruptedException {
        ending = true;
        wake();
        thread.join(ENDING_MS);
        return !thread.isAlive();
    }

    private void repeat(Step step, long restNanos, Consumer<String> onFault) {
        while (true) {
            boolean last = ending;
            boolean more = false;
            try {
                more = step.run();
            } catch (IOException | RuntimeException | Error error) {
                onFault.accept("the " + Thread.currentThread().getName() + " failed: "
                        + (error instanceof IOException ? error.getMessage() : error));
            }
            if (!more) {
                if (last) {
                    return;
                }
                LockSupport.parkNanos(restNanos);
            }
        }
    }
}
