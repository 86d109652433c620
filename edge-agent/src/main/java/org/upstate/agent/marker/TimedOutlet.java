package org.upstate.agent.marker;

import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.device.Pause;

/** Holds markers until they are due. Whoever takes one out of the waiting set, to send or cancel it, reports it. */
final class TimedOutlet implements MarkerOutlet {
    /** Parking overshoots, so the last stretch is spun. */
    private static final long SPIN_NANOS = 1_000_000;

    private static final long CHECK_NANOS = 500_000_000;
    /** Looking after the device must not make a marker late. */
    private static final long CHECK_ROOM_NANOS = 250_000_000;

    private static final long CLOSING_MS = 3000;

    private record Marker(int code, String text, long dueNanos, long number, CompletableFuture<Outcome> outcome) {
        void end(Fate fate, long nanos, @Nullable String cause) {
            outcome.complete(new Outcome(fate, nanos, cause));
        }
    }

    private final String name;
    private final Sender.Opener opener;
    private final long lateNanos;
    private final AtomicLong numbers = new AtomicLong();
    private final ConcurrentSkipListSet<Marker> waiting = new ConcurrentSkipListSet<>((a, b) ->
            a.dueNanos == b.dueNanos ? Long.compare(a.number, b.number) : Long.signum(a.dueNanos - b.dueNanos));
    private final Thread thread = new Thread(this::run, "markers");
    private @Nullable Sender sender;
    private volatile @Nullable String trouble;
    private volatile boolean closed;

    TimedOutlet(String name, Sender.Opener opener, int lateMs) throws IOException {
        this.name = name;
        this.opener = opener;
        lateNanos = lateMs * 1_000_000L;
        try {
            sender = opener.open();
        } catch (IOException error) {
            throw new IOException(name + ": " + error.getMessage(), error);
        }
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public CompletableFuture<Outcome> send(int code, String text, long dueNanos) {
        Marker marker = new Marker(code, text, dueNanos, numbers.incrementAndGet(), new CompletableFuture<>());
        waiting.add(marker);
        if (closed) {
            cancel();
        }
        LockSupport.unpark(thread);
        return marker.outcome;
    }

    @Override
    public void cancel() {
        for (Marker marker = waiting.pollFirst(); marker != null; marker = waiting.pollFirst()) {
            marker.end(Fate.CANCELLED, System.nanoTime(), null);
        }
    }

    @Override
    public @Nullable String trouble() {
        return trouble;
    }

    @Override
    public void close() {
        closed = true;
        cancel();
        LockSupport.unpark(thread);
        try {
            thread.join(CLOSING_MS);
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        long checkedNanos = System.nanoTime();
        while (!closed) {
            Marker next = waiting.stream().findFirst().orElse(null);
            long leftNanos = next == null ? Long.MAX_VALUE : next.dueNanos - System.nanoTime();
            if (next != null && leftNanos <= SPIN_NANOS) {
                Pause.spinUntil(next.dueNanos);
                if (waiting.remove(next)) {
                    deliver(next);
                }
            } else if (leftNanos > CHECK_ROOM_NANOS && System.nanoTime() - checkedNanos >= CHECK_NANOS) {
                lookAfterDevice();
                checkedNanos = System.nanoTime();
            } else {
                LockSupport.parkNanos(Math.min(leftNanos - SPIN_NANOS, CHECK_NANOS));
            }
        }
        hangUp();
    }

    private void deliver(Marker marker) {
        Sender to = sender;
        long nowNanos = System.nanoTime();
        if (to == null) {
            marker.end(Fate.FAILED, nowNanos, trouble);
        } else if (nowNanos - marker.dueNanos > lateNanos) {
            double lateMs = (nowNanos - marker.dueNanos) / 1e6;
            marker.end(Fate.LATE, nowNanos, String.format(Locale.ROOT, "%s: missed its time by %.1f ms", name, lateMs));
        } else {
            try {
                to.send(marker.code, marker.text);
                marker.end(Fate.SENT, nowNanos, null);
                to.finish();
            } catch (IllegalArgumentException unfit) {
                marker.end(Fate.FAILED, nowNanos, name + ": " + unfit.getMessage());
            } catch (IOException | RuntimeException error) {
                fail(error);
                marker.end(Fate.FAILED, nowNanos, trouble);
                // At once, since markers in quick succession would leave no room to try again.
                lookAfterDevice();
            }
        }
    }

    private void lookAfterDevice() {
        try {
            if (sender == null) {
                sender = opener.open();
            }
            sender.check();
            trouble = null;
        } catch (IOException | RuntimeException error) {
            fail(error);
        }
    }

    private void fail(Exception error) {
        trouble = name + ": " + (error.getMessage() == null ? error : error.getMessage());
        hangUp();
    }

    private void hangUp() {
        try {
            if (sender != null) {
                sender.close();
            }
        } catch (IOException alreadyBroken) {
            // The connection is being given up anyway.
        } finally {
            sender = null;
        }
    }
}
