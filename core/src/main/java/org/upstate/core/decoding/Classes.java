package org.upstate.core.decoding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Event;

/** Tells which of the two classes, 0 or 1, an event is of. */
record Classes(List<String> both) {
    /** Those of either class, in order of time. */
    List<Event> eventsIn(List<Event> all) {
        for (int group = 0; group < 2; group++) {
            int wanted = group;
            if (all.stream().noneMatch(event -> is(event, wanted))) {
                List<String> known = all.stream()
                        .flatMap(Classes::names)
                        .distinct()
                        .limit(20)
                        .toList();
                throw new BadInputException("no event is of the class "
                        + both.get(group) + ", and decoding needs both classes; its events are "
                        + (known.isEmpty() ? "none" : String.join(", ", known)));
            }
        }
        for (Event event : all) {
            if (is(event, 0) && is(event, 1)) {
                throw new BadInputException("the event at " + event.onsetS() + " s is of both classes");
            }
        }
        return all.stream()
                .filter(event -> is(event, 0) || is(event, 1))
                .sorted(Comparator.comparingDouble(Event::onsetS))
                .toList();
    }

    boolean is(Event event, int group) {
        String wanted = both.get(group);
        return Stream.concat(Stream.of(wanted), Arrays.stream(wanted.split("\\+")))
                .anyMatch(part -> names(event).anyMatch(part.strip()::equalsIgnoreCase));
    }

    /** A withheld cue has an item too, but was never heard. */
    private static Stream<String> names(Event event) {
        List<String> names = new ArrayList<>(List.of(event.type()));
        if (event.type().equals(Event.CUE) || event.type().equals(Event.TASK)) {
            String condition = event.condition();
            String item = event.item();
            if (condition != null) {
                names.add(condition);
            }
            if (item != null) {
                names.add(item);
                Arrays.stream(item.split(" "))
                        .filter(word -> word.contains("="))
                        .forEach(names::add);
            }
        }
        return names.stream();
    }

    void requireEnough(List<Event> events, int[] kept) {
        for (int group = 0; group < 2; group++) {
            int wanted = group;
            long usable =
                    Arrays.stream(kept).filter(i -> is(events.get(i), wanted)).count();
            if (usable < Trials.FEWEST) {
                throw new BadInputException("too few trials of "
                        + both.get(group) + ": " + usable
                        + " usable of "
                        + events.stream().filter(event -> is(event, wanted)).count()
                        + ", and each class needs " + Trials.FEWEST);
            }
        }
    }
}
