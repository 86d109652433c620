package org.upstate.core.task;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Each sequence of a serial reaction time task is entered from memory. */
final class ExplicitRecall implements Paradigm {
    @Override
    public List<String> defaults() {
        return List.of("of=");
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {
        script.instruct(
                "Enter each sequence from memory, from its start, with the keys that you used before. Guess where you are unsure.");
        for (Item sequence : Script.shuffled(occasion.items(), occasion.random())) {
            // Eight-key sequences were never named: the participant knows them by their sounds.
            boolean bySound = sequence.sounds().size() == 1;
            script.add("recall", 1, sequence.name())
                    .show("keys", Integer.parseInt(sequence.category()))
                    .show("length", sequence.answer().length())
                    .show("sound", bySound ? sequence.sound() : null)
                    .show("text", bySound ? "The sequence of this sound" : "Sequence " + sequence.name());
        }
    }

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        Map<String, String> keys = evidence.items().stream().collect(Collectors.toMap(Item::name, Item::answer));
        sheet.compared(
                "recalled positions",
                "proportion",
                Map.of(),
                Sheet.each(Trial.by(evidence.trials(), Trial::item), trials -> {
                    String right = keys.getOrDefault(trials.get(0).item(), "");
                    String given = Objects.requireNonNullElse(trials.get(0).response(), "");
                    return Figure.mean(
                            IntStream.range(0, right.length())
                                    .mapToObj(i -> i < given.length() && given.charAt(i) == right.charAt(i) ? 1.0 : 0.0)
                                    .toList(),
                            Sheet.NO_TRIALS);
                }));
    }
}
