package org.upstate.server.session;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.link.Message;

/** The browsers that are shown the same things of one session, and its last half minute for those who join. */
final class Audience {
    private static final int MAX_TRACES = 900;
    private static final int MAX_SAMPLES = 30_000;
    private static final int MAX_BATCHES = 40;
    private static final double TRACE_S = 30;

    private record Kept(Message.Trace trace, Frame frame) {}

    private final UUID session;
    private final List<Watcher> watchers = new ArrayList<>();
    private final Deque<Kept> traces = new ArrayDeque<>();
    private final Deque<Frame> batches = new ArrayDeque<>();
    private int samples;
    private Message.@Nullable Status status;
    private Message.@Nullable Panel panel;
    private boolean linked;

    Audience(UUID session) {
        this.session = session;
    }

    void link(boolean connected) {
        linked = connected;
        tell(frame(null));
    }

    void show(Message message) {
        Frame frame = frame(message);
        if (message instanceof Message.Status newest) {
            status = newest;
        } else if (message instanceof Message.Panel newest) {
            panel = newest;
        } else if (message instanceof Message.Events) {
            batches.add(frame);
            if (batches.size() > MAX_BATCHES) {
                batches.remove();
            }
        } else if (message instanceof Message.Trace trace) {
            keep(trace, frame);
        }
        tell(frame);
    }

    private void keep(Message.Trace trace, Frame frame) {
        samples += trace.uv().size();
        traces.add(new Kept(trace, frame));
        while (traces.size() > 1
                && (traces.size() > MAX_TRACES
                        || samples > MAX_SAMPLES
                        || endS(traces.element().trace()) < trace.startS() - TRACE_S)) {
            samples -= traces.remove().trace().uv().size();
        }
    }

    void join(Watcher watcher) {
        watchers.add(watcher);
        Stream.concat(batches.stream(), traces.stream().map(Kept::frame))
                .forEach(old -> watcher.offer(old.update.linked() == linked ? old : frame(old.update.message())));
        if (panel != null) {
            watcher.offer(frame(panel));
        }
        watcher.offer(frame(status));
    }

    void leave(Watcher watcher) {
        watchers.remove(watcher);
    }

    boolean isEmpty() {
        return watchers.isEmpty();
    }

    private void tell(Frame frame) {
        watchers.forEach(watcher -> watcher.offer(frame));
    }

    private Frame frame(@Nullable Message message) {
        return new Frame(new LiveSessions.Update(session, linked, message));
    }

    private static double endS(Message.Trace trace) {
        return trace.startS() + Math.max(0, trace.uv().size() / trace.rateHz());
    }
}
