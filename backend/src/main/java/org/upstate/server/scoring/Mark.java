package org.upstate.server.scoring;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Signal that a person left out of the analysis.
 *
 * @param channel null for all
 * @param onsetS null, as is the duration, for a channel that is bad throughout
 */
public record Mark(
        UUID id,
        String author,
        @Nullable String channel,
        @Nullable Double onsetS,
        @Nullable Double durationS) {}
