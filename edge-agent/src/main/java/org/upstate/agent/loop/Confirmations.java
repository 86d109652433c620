package org.upstate.agent.loop;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.core.protocol.Schedule;
import org.upstate.core.recording.Event;

/** Counts the stimuli that looking back shows to have met a true slow wave, and balances two conditions on that. */
final class Confirmations {
    /** A wave is confirmed well within this time, or never. */
    private static final double LONGEST_WAIT_S = 20;

    private final Schedule.@Nullable Balance balance;
    private final ArrayDeque<Event> waiting = new ArrayDeque<>();
    private final Map<String, Integer> confirmed = new HashMap<>();

    Confirmations(Schedule.@Nullable Balance balance) {
        this.balance = balance;
    }

    void await(Event stimulus) {
        waiting.removeIf(earlier -> earlier.onsetS() < stimulus.onsetS() - LONGEST_WAIT_S);
        waiting.addLast(stimulus);
    }

    void forget(Event stimulus) {
        waiting.remove(stimulus);
    }

    /** Takes a true slow wave; the condition of the stimulus that fell on it, if one did. */
    @Nullable
    String confirm(double onsetS, double durationS) {
        for (Event stimulus : waiting) {
            String condition = stimulus.condition();
            if (condition != null && stimulus.onsetS() >= onsetS && stimulus.onsetS() < onsetS + durationS) {
                confirmed.merge(condition, 1, Integer::sum);
                waiting.remove(stimulus);
                return condition;
            }
        }
        return null;
    }

    void recall(@Nullable String confirmedCondition) {
        if (confirmedCondition != null) {
            confirmed.merge(confirmedCondition, 1, Integer::sum);
        }
    }

    boolean holds(String condition) {
        return balance != null
                && balance.hold().equals(condition)
                && confirmed.getOrDefault(condition, 0) > confirmed.getOrDefault(balance.whileAheadOf(), 0);
    }
}
