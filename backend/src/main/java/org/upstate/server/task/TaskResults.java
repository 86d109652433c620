package org.upstate.server.task;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;

/**
 * A study's behavioural results, as far as one viewer may see them.
 *
 * @param scores those of finished sittings, one figure to a row
 * @param sittings every sitting that the design plans, so that what has no scores shows too
 * @param blinded whether arms, conditions and cue counts are left out for some participant
 */
public record TaskResults(
        List<ScoreRow> scores, List<SittingRow> sittings, List<NightVerdict> nights, boolean blinded) {

    /**
     * One figure.
     *
     * @param night the visit whose sleep the sitting belongs to; empty when there is none
     * @param levels what it is restricted to, such as a {@code condition}, an {@code item}, a {@code block} or a
     *     {@code contrast}; with none it covers the whole sitting
     * @param value null when it is missing, and then {@code missing} says why
     * @param count how many trials, blocks or items its last step of arithmetic drew on
     * @param cues for an item after sleep: how often its sounds were cued that night
     * @param arm the night's; null when the viewer is blinded or the night runs none
     * @param factors the participant's level of each of the design's factors in that night
     * @param included whether the night meets the inclusion rules; null while that is open, or when it runs no arm
     */
    public record ScoreRow(
            UUID participantId,
            String participant,
            String site,
            String task,
            String night,
            String visit,
            Design.Phase phase,
            String measure,
            Map<String, String> levels,
            @Nullable Double value,
            String unit,
            int count,
            @Nullable String missing,
            @Nullable Integer cues,
            @Nullable String arm,
            Map<String, String> factors,
            @Nullable Boolean included) {}

    /** What has become of a sitting. It is missing once its visit is over, or a later sitting of its task is finished. */
    public enum SittingState {
        TO_COME,
        STARTED,
        FINISHED,
        MISSING
    }

    /**
     * One planned sitting.
     *
     * @param id null until it is started
     * @param unfocused the trials during which the window lost the focus
     * @param resumed how often the page was opened again in mid-sitting
     */
    public record SittingRow(
            UUID participantId,
            String participant,
            String task,
            String visit,
            Design.Phase phase,
            SittingState state,
            @Nullable UUID id,
            @Nullable Instant finishedAt,
            boolean imported,
            int trials,
            int droppedFrames,
            int unfocused,
            int resumed,
            List<String> browsers) {}

    /** Whether a night counts; null until it has ended. The reasons say why not. */
    public record NightVerdict(
            UUID participantId,
            String participant,
            String visit,
            @Nullable Boolean included,
            List<String> reasons,
            List<RuleCheck> checks) {}

    /** An inclusion rule, and what the night reached; null until it has ended. */
    public record RuleCheck(
            Design.Measure measure, @Nullable Double value, double least) {
        public String words() {
            return Nights.words(measure);
        }
    }
}
