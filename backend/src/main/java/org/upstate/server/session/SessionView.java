package org.upstate.server.session;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A session, as people see it: without its arm.
 *
 * @param participant null, as is the study, for a night that was run with no booking
 * @param events how many are stored
 * @param stimuli how many of those are cues or bursts
 * @param durationS null while it runs
 */
public record SessionView(
        UUID id,
        UUID bedId,
        String bed,
        UUID siteId,
        String site,
        String timeZone,
        @Nullable UUID studyId,
        @Nullable String participant,
        Instant startedAt,
        String source,
        boolean simulated,
        String protocol,
        String protocolSha256,
        SessionState state,
        long events,
        int stimuli,
        @Nullable Double durationS) {

    /** Whether a file stood in for the amplifier. */
    public boolean replayed() {
        return source.startsWith("file");
    }

    /** Whether all its files have arrived. */
    public boolean complete() {
        return state == SessionState.COMPLETE;
    }

    public boolean running() {
        return state == SessionState.RUNNING;
    }
}
