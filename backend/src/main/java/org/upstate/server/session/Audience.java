package org.upstate.server.session;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.core.link.Message;
import reactor.core.publisher.FluxSink;

/** The browsers that are shown the same things of one session, and its last half minute for those who join. */
final class Audience {
    private static final int MAX_TRACES = 900;
    private static final int MAX_BATCHES = 40;
    private static final double TRACE_S = 30;

    private final UUID session;
    private final List<FluxSink<LiveSessions.Update>> watchers = new ArrayList<>();
    private final Deque<Message.Trace> traces = new ArrayDeque<>();
    private final Deque<Message.Events> batches = new ArrayDeque<>();
    private Message.@Nullable Status status;
    private Message.@Nullable Panel panel;
    private boolean linked;

    Audience(UUID session) {
        this.session = session;
    }

    void link(boolean connected) {
        linked = connected;
        tell(null);
    }

    void show(Message message) {
        if (message instanceof Message.Status newest) {
            status = newest;
        } else if (message instanceof Message.Panel newest) {
            panel = newest;
        } else if (message instanceof Message.Events batch) {
            batches.add(batch);
            if (batches.size() > MAX_BATCHES) {
                batches.remove();
            }
        } else if (message instanceof Message.Trace trace) {
            traces.add(trace);
            while (traces.size() > MAX_TRACES || endS(traces.element()) < trace.startS() - TRACE_S) {
                traces.remove();
            }
        }
        tell(message);
    }

    void join(FluxSink<LiveSessions.Update> watcher) {
        watchers.add(watcher);
        batches.forEach(batch -> watcher.next(update(batch)));
        traces.forEach(trace -> watcher.next(update(trace)));
        if (panel != null) {
            watcher.next(update(panel));
        }
        watcher.next(update(status));
    }

    void leave(FluxSink<LiveSessions.Update> watcher) {
        watchers.remove(watcher);
    }

    boolean isEmpty() {
        return watchers.isEmpty();
    }

    private void tell(@Nullable Message message) {
        LiveSessions.Update update = update(message);
        List.copyOf(watchers).forEach(watcher -> watcher.next(update));
    }

    private LiveSessions.Update update(@Nullable Message message) {
        return new LiveSessions.Update(session, linked, message);
    }

    private static double endS(Message.Trace trace) {
        return trace.startS() + Math.max(0, trace.uv().size() / trace.rateHz());
    }
}
