package org.upstate.server.allocation;

import java.util.List;

/**
 * What a participant's visit runs. It holds the arm, so it goes to the bed's agent and to nobody else.
 *
 * @param protocol the name of one of the study's protocols
 * @param settings overrides to apply in order: the participant's sex, the factors' levels, the participant's own
 */
public record NightPlan(String protocol, boolean sham, List<String> settings) {
    @Override
    public String toString() {
        return "NightPlan[" + protocol + "]";
    }
}
