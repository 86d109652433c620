package org.upstate.server.decoding;

import java.util.Arrays;
import java.util.List;
import org.upstate.core.BadInputException;
import org.upstate.core.decoding.DecodingOptions;
import org.upstate.core.decoding.Reactivation;
import org.upstate.core.predictor.Predictor;

/**
 * What a run decodes, and how. The task, the adaptation visit and the score may each be {@code none}.
 *
 * @param task whose markers are the waking trials; with none, every task's
 * @param rem whether to train on REM sleep and test on wake, and not the other way round in N2 and N3
 * @param channels with commas between; empty for the motor channels if there are any, and else all the EEG
 * @param wakeS how long a waking trial lasts, as {@code sleepS} is for a cue's
 * @param leadMs how long before a cue the predictor stops reading
 */
record DecodingChoices(
        String firstClass,
        String secondClass,
        String task,
        String wakeVisit,
        String experimentalVisit,
        String adaptationVisit,
        String behaviour,
        boolean rem,
        boolean removeEyes,
        String channels,
        double rateHz,
        double wakeS,
        double sleepS,
        double leastWakeAuc,
        int keptTrials,
        int permutations,
        double leadMs) {
    static final String NONE = "none";

    /** Refuses what the job would, and what would ask too much of a shared server. */
    DecodingChoices checked() {
        if (!(wakeS >= 0.2 && wakeS <= 5 && sleepS >= 0.2 && sleepS <= 5)) {
            throw new BadInputException("A trial lasts 0.2 to 5 s, but these last " + wakeS + " and " + sleepS + " s.");
        }
        if (rateHz > 500 || permutations > 100_000) {
            throw new BadInputException("The server works at up to 500 Hz with up to 100000 permutations, not at "
                    + rateHz + " Hz with " + permutations + ".");
        }
        if (experimentalVisit.equals(adaptationVisit)) {
            throw new BadInputException(
                    experimentalVisit + " cannot be both the experimental and the adaptation night.");
        }
        options(channelNames());
        settings();
        followed(List.of(), List.of());
        return this;
    }

    boolean controlled() {
        return !adaptationVisit.equals(NONE);
    }

    List<String> channelNames() {
        return Arrays.stream(channels.split("[,;]"))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    DecodingOptions options(List<String> decoded) {
        return new DecodingOptions(
                List.of(firstClass, secondClass), decoded, 0.1, 30, rateHz, rem ? 0.1 : 0.08, true, removeEyes, true);
    }

    Reactivation.Settings settings() {
        return new Reactivation.Settings(leastWakeAuc, keptTrials, permutations, 1);
    }

    Predictor.Input followed(List<String> signal, List<String> reference) {
        return new Predictor.Input(signal, reference, leadMs / 1000);
    }
}
