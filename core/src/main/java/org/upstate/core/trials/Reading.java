package org.upstate.core.trials;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;
import org.upstate.core.task.Trial;

/**
 * What a mapping made of a file. With any mistake, nothing of it should be stored.
 *
 * @param units those of the trials' values, after any conversion
 * @param notes what was left out or read in a special way
 */
public record Reading(List<Batch> batches, Map<String, String> units, List<String> notes, List<String> mistakes) {

    /** The trials of one participant's sitting. */
    public record Batch(String participant, Design.Sitting sitting, List<Trial> trials) {}

    /** Whose trials they are, for a file that has no column to say so. */
    public record Whose(
            @Nullable String participant,
            @Nullable String visit,
            @Nullable String phase) {}

    /** The codes are those of the participants whose results may be imported. */
    public static Reading of(TrialFile file, Mapping mapping, Design.Task task, Whose whose, Collection<String> codes) {
        return new Interpreter(file, mapping, task, whose, codes).read();
    }
}
