package org.upstate.agent.live;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.core.protocol.Protocol;

/**
 * What a night is to be.
 *
 * @param source such as {@code file:night.edf} or {@code simulated:}
 * @param soundDevice null for no real output
 * @param channel one channel to use for every signal
 * @param durationS in the night's own time; may be infinite
 * @param speed null in real time. Otherwise the source waits for the loop and the disk, and nothing is ever late
 */
public record Plan(
        Protocol protocol,
        @Nullable UUID booking,
        boolean sham,
        long seed,
        String source,
        @Nullable String soundDevice,
        @Nullable String channel,
        double durationS,
        @Nullable Double speed) {

    /** Leaves out the arm. */
    @Override
    public String toString() {
        return protocol.name() + " on " + source;
    }
}
