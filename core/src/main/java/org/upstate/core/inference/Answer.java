package org.upstate.core.inference;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Figure;
import org.upstate.core.stats.Estimate;

/**
 * What the data say to one question.
 *
 * @param sentence the result; or, when there is no {@code p}, why there is none
 * @param participants how many count
 * @param adjustedP after the plan's correction over its questions; null when it has none
 * @param notes what a reader must know of how the values were come by
 */
public record Answer(
        String title,
        String sentence,
        int participants,
        @Nullable Estimate effect,
        @Nullable Double p,
        @Nullable Double adjustedP,
        List<LeftOut> leftOut,
        List<String> notes,
        List<Figure> figures,
        List<DataTable> tables) {
    /** A participant who does not count here, and why. */
    public record LeftOut(String participant, String site, String reason) {}

    static Answer none(String title, String why, int participants, List<LeftOut> leftOut) {
        return new Answer(title, why, participants, null, null, null, leftOut, List.of(), List.of(), List.of());
    }

    Answer adjusted(double corrected) {
        return new Answer(title, sentence, participants, effect, p, corrected, leftOut, notes, figures, tables);
    }
}
