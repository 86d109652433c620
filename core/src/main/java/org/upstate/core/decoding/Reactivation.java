package org.upstate.core.decoding;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.report.Report;

/** Whether cues in sleep bring back a pattern of waking EEG, over a study's participants. */
public final class Reactivation {
    public static final int FEWEST_PARTICIPANTS = 3;

    private Reactivation() {}

    /**
     * One participant's trials. Everyone's are cut with the same options, and nights with {@link Trials#ofNight}.
     *
     * @param adaptation the same cues before any learning; if nobody has one, the tests are against chance
     * @param behaviour a score to correlate with decoding, such as the overnight improvement
     */
    public record Participant(
            String id,
            Trials wake,
            Trials experimental,
            @Nullable Trials adaptation,
            @Nullable Double behaviour) {}

    /**
     * How the group is tested.
     *
     * @param leastWakeAuc the cross-validated peak that a participant needs to be included
     * @param keptTrials how many of each night are kept; fewer if any night has fewer
     * @param seed of the permutations and the trees
     */
    public record Settings(double leastWakeAuc, int keptTrials, int permutations, long seed) {
        public Settings {
            if (!(leastWakeAuc >= 0 && leastWakeAuc <= 1)) {
                throw new BadInputException("The least wake AUC is 0 to 1, not " + leastWakeAuc);
            }
            if (keptTrials < 2 * Trials.FEWEST) {
                throw new BadInputException(
                        "At least " + 2 * Trials.FEWEST + " trials must be kept, not " + keptTrials);
            }
            if (permutations < 20 || permutations > 1_000_000) {
                throw new BadInputException("A test takes 20 to 1,000,000 permutations, not " + permutations);
            }
        }
    }

    /** A report, and the predictor for the live gate; the report says why, if there is none. */
    public record Findings(Report report, @Nullable Predictor predictor) {}

    /** Trains on wake and tests on sleep, as suits slow-wave sleep. The follow-up analyses come with it. */
    public static Report wakeToSleep(List<Participant> participants, DecodingOptions options, Settings settings) {
        Group group = new Group(participants, options, settings);
        transfer(group);
        return group.finish();
    }

    /**
     * As {@link #wakeToSleep}, and trains the live gate's predictor on the experimental nights.
     *
     * @param source the study in words, which the predictor keeps, as it does the software's version
     */
    public static Findings withPredictor(
            List<Participant> participants,
            DecodingOptions options,
            Settings settings,
            String source,
            String software) {
        Group group = new Group(participants, options, settings);
        Predictor predictor = transfer(group).forTheLoop(source, software);
        return new Findings(group.finish(), predictor);
    }

    /** Trains on sleep and tests on wake, as suits REM. The theta split and temporal compression come with it. */
    public static Report sleepToWake(List<Participant> participants, DecodingOptions options, Settings settings) {
        Group group = new Group(participants, options, settings);
        new SleepToWake(group).report();
        return group.finish();
    }

    private static Prediction transfer(Group group) {
        WakeToSleep transfer = new WakeToSleep(group);
        transfer.report();
        new FollowUps(group, transfer).report();
        Prediction prediction = new Prediction(group, transfer);
        prediction.report();
        return prediction;
    }
}
