package org.upstate.agent.loop;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Hypnogram;

/**
 * What a run adds to its protocol. Sham is not here: the loop cannot know the arm.
 *
 * @param channel one channel to use for every signal
 * @param hypnogram stages to gate on, in place of the protocol's stager
 * @param latencyS no stimulus starts sooner than this after the last sample that its decision used
 * @param solver runs the forecaster's training; where it runs changes no result
 */
public record LoopSettings(
        @Nullable String channel,
        @Nullable Hypnogram hypnogram,
        double latencyS,
        long seed,
        Ceilings ceilings,
        Executor solver) {
    /** Further ahead than this, a slow wave's phase cannot be told. */
    public static final double LONGEST_LATENCY_S = 0.35;

    public LoopSettings {
        if (!(latencyS >= 0 && latencyS <= LONGEST_LATENCY_S)) {
            throw new BadInputException("the output latency cannot be " + Math.round(latencyS * 1000)
                    + " ms; allowed: 0 to " + Math.round(LONGEST_LATENCY_S * 1000) + " ms");
        }
    }
}
