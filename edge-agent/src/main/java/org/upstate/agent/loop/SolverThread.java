package org.upstate.agent.loop;

import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.SpscArrayQueue;

/** Trains forecasters beside a live loop. Handing it work takes no lock and allocates nothing. */
public final class SolverThread implements Executor, AutoCloseable {
    /** Each forecaster has one job out at a time. */
    private final SpscArrayQueue<Runnable> jobs = new SpscArrayQueue<>(64);

    private final Thread thread = new Thread(this::work, "solver");
    private volatile boolean closed;

    public SolverThread() {
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void execute(Runnable job) {
        if (!jobs.offer(job)) {
            throw new IllegalStateException("The solver has stopped taking work");
        }
        LockSupport.unpark(thread);
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
    }

    private void work() {
        while (!closed || !jobs.isEmpty()) {
            Runnable job = jobs.poll();
            if (job == null) {
                LockSupport.park(this);
            } else {
                job.run();
            }
        }
    }
}
