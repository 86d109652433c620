package org.upstate.core.task;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

/** The four-key serial reaction time task, in which each key has a tone and each sequence its own four. */
final class SerialFour implements Paradigm {
    private static final int KEYS = 4;

    @Override
    public List<String> defaults() {
        return List.of(
                "sequences=121423413243, 243231423141",
                "tones=c4 d4 e4 f4, a5 b5 c-sharp5 d5",
                "first=",
                "blocks=24",
                "repetitions=3",
                "random_blocks=4",
                "rest=15s",
                "pause=880ms",
                "skill_blocks=4");
    }

    /** The night's protocol says which sequence is cued, and on which tones. The others take the other tones. */
    @Override
    public List<Item> items(Settings settings, Stock stock, Random random) {
        List<Item> sequences = Script.shuffled(Sequences.read(settings, KEYS), random);
        String first = settings.text("first");
        if (!first.isEmpty()
                && sequences.stream().noneMatch(sequence -> sequence.name().equals(first))) {
            throw settings.refused("first", "a sequence's letter");
        }
        sequences.sort(Comparator.comparing(sequence -> !sequence.name().equals(first)));
        List<List<String>> free = new ArrayList<>();
        settings.list("tones").forEach(group -> free.add(stock.named(settings, "tones", List.of(group.split("\\s+")))));
        if (free.isEmpty()) {
            return sequences;
        }
        if (free.size() != sequences.size() || free.stream().anyMatch(group -> group.size() != KEYS)) {
            throw settings.refused("tones", "four sounds for each sequence, with commas between the groups, or none");
        }
        sequences.replaceAll(sequence -> cued(sequence, free, stock));
        if (free.size() == sequences.size() && !stock.conditions().isEmpty()) {
            throw settings.mistake("no condition of the night's protocol plays one of its sequences on its tones");
        }
        sequences.replaceAll(sequence ->
                sequence.sounds().isEmpty() ? sequence.sounding(free.remove(0)).in(Item.UNCUED) : sequence);
        return sequences;
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {
        script.instruct(Sequences.fingers(KEYS)
                + " When a square lights up, press its key as fast and as accurately as you can.");
        int blocks = settings.count("blocks", 1, 100);
        int repetitions = settings.count("repetitions", 1, 20);
        Map<String, Integer> done = new HashMap<>();
        for (Item sequence : Sequences.interleaved(occasion.items(), blocks, occasion.random())) {
            block(
                    script,
                    settings,
                    done.merge(sequence.name(), 1, Integer::sum),
                    sequence,
                    "sequence",
                    Sequences.keys(sequence, repetitions));
        }
        for (int block = 0; block < settings.count("random_blocks", 0, 100); block++) {
            Item tones = occasion.items().get(block % occasion.items().size());
            block(
                    script,
                    settings,
                    blocks + block + 1,
                    tones,
                    Sequences.RANDOM,
                    Sequences.randomKeys(KEYS, tones.answer().length() * repetitions, occasion.random()));
        }
    }

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        Sequences.curves(sheet, evidence.trials());
        int count = settings.count("skill_blocks", 1, 100);
        for (String hand : List.of("", "left", "right")) {
            Map<String, String> levels = hand.isEmpty() ? Map.of() : Map.of(Sequences.HAND, hand);
            Predicate<Trial> ofHand = trial -> hand.isEmpty() || trial.is(Sequences.HAND, hand);
            List<Trial> now = Trial.where(evidence.trials(), ofHand);
            List<Trial> then = Trial.where(evidence.before(), ofHand);
            Function<List<Figure>, Figure> last = blocks -> Sequences.last(blocks, count);
            Function<List<Figure>, Figure> best = blocks -> Sequences.first(
                    blocks.stream()
                            .sorted(Comparator.comparing(Figure::value, Comparator.nullsLast(Double::compare)))
                            .toList(),
                    count);
            sheet.byItem("skill", "ms", levels, skill(now, last));
            sheet.byItem("best skill", "ms", levels, skill(now, best));
            if (evidence.phase().followsSleep()) {
                Map<String, Figure> early = skill(now, blocks -> Sequences.first(blocks, count));
                Map<String, Figure> before = skill(then, last);
                BiFunction<Figure, Figure, Figure> share =
                        (after, earlier) -> after.minus(earlier).percentOf(earlier);
                sheet.compared("improvement", "ms", levels, Sheet.against(early, before, Figure::minus));
                sheet.compared("early improvement", "%", levels, Sheet.against(early, before, share));
                sheet.compared("late improvement", "%", levels, Sheet.against(skill(now, last), before, share));
                sheet.compared(
                        "best improvement", "%", levels, Sheet.against(skill(now, best), skill(then, best), share));
            }
        }
    }

    /** For each sequence, the random blocks on its tones less some of its own blocks. */
    private static Map<String, Figure> skill(List<Trial> trials, Function<List<Figure>, Figure> chosen) {
        return Sheet.each(Sequences.bySequence(trials), own -> {
            List<Trial> random = Trial.where(
                    trials,
                    trial -> Sequences.isRandom(trial)
                            && (trial.item().equals(own.get(0).item())
                                    || trial.item().equalsIgnoreCase(Sequences.RANDOM)));
            return random.isEmpty()
                    ? Figure.none("there is no random block")
                    : Figure.mean(Sequences.blockRts(random)).minus(chosen.apply(Sequences.blockRts(own)));
        });
    }

    private static Item cued(Item sequence, List<List<String>> free, Stock stock) {
        for (List<String> group : free) {
            List<String> tune = Sequences.keys(sequence, 1).stream()
                    .map(key -> group.get(key - 1))
                    .toList();
            for (Map.Entry<String, List<String>> condition : stock.conditions().entrySet()) {
                if (condition.getValue().equals(tune)) {
                    free.remove(group);
                    return sequence.sounding(group).in(condition.getKey());
                }
            }
        }
        return sequence;
    }

    private static void block(
            Script script, Settings settings, int block, Item sequence, String part, List<Integer> keys) {
        script.rest(settings.ms("rest"), true);
        for (int key : keys) {
            Sequences.press(script, block, sequence.name(), part, KEYS, key)
                    .right(String.valueOf(key))
                    .show("text", part.equals(Sequences.RANDOM) ? "R" : sequence.name())
                    .show(
                            "sound",
                            sequence.sounds().isEmpty()
                                    ? null
                                    : sequence.sounds().get(key - 1))
                    .show("untilRight", true)
                    .show("pauseMs", settings.ms("pause"));
        }
    }
}
