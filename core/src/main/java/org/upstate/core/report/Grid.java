package org.upstate.core.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A result by channel, frequency and time, for averaging over nights. Its times and frequencies depend on its name
 * alone, never on the recording's rate.
 *
 * @param name such as {@code cue_erp}; with the condition, it is unique in a report
 * @param trials how many went into each channel
 * @param frequenciesHz empty when the result has no frequency; a map of two lags has its second here, in seconds
 * @param timesS empty when the result has no time
 * @param values channel by channel, within that frequency by frequency, within that in time; null is missing
 */
public record Grid(
        String name,
        @Nullable String condition,
        String unit,
        List<String> channels,
        List<Integer> trials,
        List<Double> frequenciesHz,
        List<Double> timesS,
        List<@Nullable Double> values,
        boolean revealsArm) {

    /** NaN where it is missing. An axis that the result lacks takes 0. */
    public double at(int channel, int frequency, int time) {
        int row = channel * Math.max(1, frequenciesHz.size()) + frequency;
        return Numbers.orNaN(values.get(row * Math.max(1, timesS.size()) + time));
    }
}
