package org.upstate.agent.device;

import java.util.concurrent.locks.LockSupport;

/** Waits that are never short, whoever wakes the thread meanwhile. Times are {@link System#nanoTime}'s. */
public final class Pause {
    private Pause() {}

    public static void millis(long ms) {
        until(System.nanoTime() + ms * 1_000_000);
    }

    public static void until(long nanos) {
        for (long left = nanos - System.nanoTime(); left > 0; left = nanos - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    /** Exact, and keeps a core busy. */
    public static void spinUntil(long nanos) {
        while (System.nanoTime() - nanos < 0) {
            Thread.onSpinWait();
        }
    }
}
