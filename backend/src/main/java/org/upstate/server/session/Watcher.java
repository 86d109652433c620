package org.upstate.server.session;

import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import reactor.core.publisher.Flux;

/** What waits to go down one browser's socket. A slow browser loses the oldest of it, and holds up nobody. */
final class Watcher {
    /** Frames that wait this long together cost one write to the socket. */
    private static final Duration SEND_EVERY = Duration.ofMillis(40);

    /** Room for the half minute that is shown on joining. */
    private static final int FRAMES_A_SESSION = 256;

    private static final int LEAST_FRAMES = 1024;

    private final Deque<Frame> waiting = new ArrayDeque<>();
    private final int mostWaiting;
    private final Counter dropped;

    Watcher(int sessions, Counter dropped) {
        mostWaiting = Math.max(LEAST_FRAMES, sessions * FRAMES_A_SESSION);
        this.dropped = dropped;
    }

    synchronized void offer(Frame frame) {
        if (waiting.size() == mostWaiting) {
            waiting.remove();
            dropped.increment();
        }
        waiting.add(frame);
    }

    Flux<String> texts() {
        return Flux.interval(SEND_EVERY)
                .onBackpressureDrop()
                .concatMapIterable(tick -> drain(), 1)
                .map(Frame::text);
    }

    private synchronized List<Frame> drain() {
        List<Frame> frames = new ArrayList<>(waiting);
        waiting.clear();
        return frames;
    }
}
