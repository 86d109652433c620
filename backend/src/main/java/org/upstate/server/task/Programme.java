package org.upstate.server.task;

import java.util.Comparator;
import java.util.List;
import org.upstate.core.design.Design;
import org.upstate.core.task.Round;
import org.upstate.core.task.Tasks;

/** The browser's sittings at one visit, in the order in which they are done. */
record Programme(Design.Visit visit, List<Entry> entries) {

    record Entry(Round round, Design.Sitting sitting) {
        Design.Task task() {
            return round.task();
        }
    }

    static Programme of(Design design, Design.Visit visit) {
        return new Programme(
                visit,
                design.tasks().stream()
                        .filter(Tasks::runsInBrowser)
                        .flatMap(task -> Round.all(design, task).stream())
                        .flatMap(round -> round.sittings().stream().map(sitting -> new Entry(round, sitting)))
                        .filter(entry -> entry.sitting().visit().equals(visit.name()))
                        .sorted(Comparator.comparing(
                                entry -> entry.sitting().phase().followsSleep()))
                        .toList());
    }

    /** Whether some of it has to wait until the participant has slept. */
    boolean spansSleep() {
        return has(Design.Phase.AFTER_SLEEP) && (visit.bed() || has(Design.Phase.BEFORE_SLEEP));
    }

    /** What belongs to the evening, or to the morning. */
    List<Entry> part(boolean morning) {
        return entries.stream()
                .filter(entry -> !spansSleep() || entry.sitting().phase().followsSleep() == morning)
                .toList();
    }

    private boolean has(Design.Phase phase) {
        return entries.stream().anyMatch(entry -> entry.sitting().phase() == phase);
    }
}
