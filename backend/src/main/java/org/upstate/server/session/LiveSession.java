package org.upstate.server.session;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.core.link.Message;

/** One running night as this replica sees it: where its agent is, and who watches. One thread at a time changes it. */
final class LiveSession {
    /** In place of a replica's id. */
    static final long NOWHERE = 0;

    private final Audience sighted;
    private final Audience blinded;
    private final Blindfold blindfold = new Blindfold();
    private volatile LiveSessions.@Nullable Agent agent;
    private volatile long replica = NOWHERE;

    LiveSession(UUID id) {
        sighted = new Audience(id);
        blinded = new Audience(id);
    }

    /** The agent, if it is connected to this replica. */
    LiveSessions.@Nullable Agent agent() {
        return agent;
    }

    /** The other replica that the agent is connected to. */
    long replica() {
        return replica;
    }

    boolean isLinked() {
        return agent != null || replica != NOWHERE;
    }

    void link(LiveSessions.@Nullable Agent here, long elsewhere) {
        agent = here;
        replica = elsewhere;
        sighted.link(isLinked());
        blinded.link(isLinked());
    }

    /** @param earlierDetections how many came before a batch of events */
    void show(Message message, long earlierDetections) {
        sighted.show(message);
        Message forBlinded =
                message instanceof Message.Events batch ? Blindfold.hide(batch, earlierDetections) : message;
        if (!(forBlinded instanceof Message.Events left && left.events().isEmpty())) {
            blindfold.pass(forBlinded).forEach(blinded::show);
        }
    }

    Audience audience(boolean blind) {
        return blind ? blinded : sighted;
    }

    boolean isIdle() {
        return !isLinked() && sighted.isEmpty() && blinded.isEmpty();
    }
}
