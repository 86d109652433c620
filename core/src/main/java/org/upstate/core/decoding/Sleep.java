package org.upstate.core.decoding;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;

/**
 * What is known of a night besides its signal and its events.
 *
 * @param stages a cue that the hypnogram puts in any other is left out; one in unscored time is kept
 * @param followed the signal that the loop followed, for the predictor; with no channels, the most frontal one
 */
public record Sleep(@Nullable Hypnogram hypnogram, Set<Stage> stages, Predictor.Input followed) {
    static final Sleep UNKNOWN =
            new Sleep(null, Set.of(), new Predictor.Input(List.of(), List.of(), Predictor.Input.DEFAULT_LEAD_S));

    /** The stages in which reactivation is looked for: REM, or else N2 and N3. */
    public static Set<Stage> usualStages(boolean rem) {
        return rem ? Set.of(Stage.R) : Set.of(Stage.N2, Stage.N3);
    }

    boolean admits(Event cue) {
        Stage stage = hypnogram == null ? null : hypnogram.stageAt(cue.onsetS());
        return stage == null || stages.contains(stage);
    }

    boolean leavesUnscored(Event cue) {
        return hypnogram != null && hypnogram.stageAt(cue.onsetS()) == null;
    }

    String stageNames() {
        return String.join(" or ", stages.stream().sorted().map(Stage::name).toList());
    }
}
