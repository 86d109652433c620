package org.upstate.core.link;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One run of an agent.
 *
 * @param id chosen by the agent
 * @param startedAt the time of the first sample
 * @param source the kind of source and its name, for people
 * @param simulated whether the EEG is synthetic
 * @param signalChannels the recording's channels whose mean is the signal that the loop followed
 * @param referenceChannels those whose mean was subtracted from it; may be empty
 */
public record SessionInfo(
        UUID id,
        @Nullable UUID booking,
        Instant startedAt,
        String source,
        boolean simulated,
        String protocolName,
        String protocolSha256,
        double rateHz,
        List<String> signalChannels,
        List<String> referenceChannels) {}
