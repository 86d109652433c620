package org.upstate.core.task;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;

/**
 * The sittings of a task that lie around one night, in their order. They share their items, and those after sleep are
 * compared with the last test before it.
 *
 * @param night the visit that is slept through; null in a study with none
 */
public record Round(Design.Task task, Design.@Nullable Visit night, List<Design.Sitting> sittings) {

    /** A sitting before sleep belongs to the next night, and one after sleep to the last. */
    public static List<Round> all(Design design, Design.Task task) {
        List<String> order = design.visits().stream().map(Design.Visit::name).toList();
        List<Design.Visit> nights = design.visits().stream()
                .filter(visit -> visit.runsArm()
                        || task.planned().contains(new Design.Sitting(visit.name(), Design.Phase.AFTER_SLEEP)))
                .toList();
        Map<Optional<Design.Visit>, List<Design.Sitting>> rounds = new LinkedHashMap<>();
        task.planned().stream()
                .sorted(Comparator.comparing((Design.Sitting sitting) -> order.indexOf(sitting.visit()))
                        .thenComparing(Design.Sitting::phase))
                .forEach(sitting -> {
                    int place = order.indexOf(sitting.visit());
                    Optional<Design.Visit> next = nights.stream()
                            .filter(night -> order.indexOf(night.name()) >= place)
                            .findFirst();
                    Optional<Design.Visit> last = nights.stream()
                            .filter(night -> order.indexOf(night.name()) <= place)
                            .reduce((earlier, later) -> later);
                    rounds.computeIfAbsent(
                                    sitting.phase().followsSleep() ? last.or(() -> next) : next.or(() -> last),
                                    unused -> new ArrayList<>())
                            .add(sitting);
                });
        return rounds.entrySet().stream()
                .map(round -> new Round(task, round.getKey().orElse(null), round.getValue()))
                .toList();
    }

    public static Optional<Round> of(Design design, Design.Task task, Design.Sitting sitting) {
        return all(design, task).stream()
                .filter(round -> round.sittings.contains(sitting))
                .findFirst();
    }

    public String nightName() {
        return night == null ? "" : night.name();
    }

    /** The test with which the later ones are compared, and from which the items are split. */
    public Optional<Design.Sitting> before() {
        return sittings.stream()
                .filter(sitting -> sitting.phase() == Design.Phase.BEFORE_SLEEP)
                .reduce((earlier, later) -> later);
    }
}
