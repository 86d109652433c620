package org.upstate.core.task;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What the tasks of key sequences share. A sequence is an item named A, B, …, whose category is its number of keys. */
final class Sequences {
    static final String RANDOM = "random";
    static final String HAND = "hand";

    private Sequences() {}

    static List<Item> read(Settings settings, int keys) {
        List<Item> items = new ArrayList<>();
        for (String written : settings.list("sequences")) {
            String digits = written.replaceAll("[\\s-]", "");
            if (!digits.matches("[1-" + keys + "]{2,50}") || items.size() == 10) {
                throw settings.refused(
                        "sequences", "up to ten rows of the keys 1 to " + keys + ", with commas between the rows");
            }
            items.add(new Item(
                    String.valueOf((char) ('A' + items.size())),
                    String.valueOf(keys),
                    digits,
                    List.of(),
                    List.of(),
                    0,
                    0,
                    null));
        }
        if (items.isEmpty()) {
            throw settings.refused("sequences", "at least one sequence");
        }
        return items;
    }

    static List<Integer> keys(Item sequence, int repetitions) {
        return sequence.answer()
                .repeat(repetitions)
                .chars()
                .mapToObj(digit -> digit - '0')
                .toList();
    }

    /** Every key equally often, as far as the length allows, and none twice running. */
    static List<Integer> randomKeys(int keys, int presses, Random random) {
        List<Integer> all = new ArrayList<>();
        while (all.size() < presses) {
            List<Integer> round =
                    Script.shuffled(IntStream.rangeClosed(1, keys).boxed().toList(), random);
            if (all.isEmpty() || !round.get(0).equals(all.get(all.size() - 1))) {
                all.addAll(round);
            }
        }
        return all.subList(0, presses);
    }

    /** So many blocks of each sequence, led by the first, with never more than two alike in a row. */
    static List<Item> interleaved(List<Item> sequences, int blocksEach, Random random) {
        List<Item> order = new ArrayList<>(sequences);
        for (int round = 1; round < blocksEach; round++) {
            order.addAll(Script.shuffled(sequences, random));
        }
        return order;
    }

    static Script.Draft press(Script script, int block, String item, String part, int keys, int key) {
        return script.add("keys", block, item)
                .level(Trial.PART, part)
                .level(HAND, key <= keys / 2 ? "left" : "right")
                .level("key", String.valueOf(key))
                .show("keys", keys)
                .show("key", key);
    }

    static String fingers(int keys) {
        return keys == 8
                ? "Rest your fingers on A S D F and J K L ; (the home row, without your thumbs)."
                : "Rest two fingers of your left hand on D and F, and two of your right on J and K.";
    }

    /** The Tukey-filtered median of the right presses. */
    static Figure medianRt(List<Trial> block) {
        return Figure.tukeyMedian(Trial.values(Trial.where(block, Trial::right), Trial.RT), "no press was right");
    }

    static List<Figure> blockRts(List<Trial> trials) {
        return Trial.by(trials, Trial::block).values().stream()
                .map(Sequences::medianRt)
                .toList();
    }

    /** The mean of so many blocks from the start of the list. */
    static Figure first(List<Figure> blocks, int count) {
        return blocks.size() < count
                ? Figure.none("there are fewer than " + count + " blocks")
                : Figure.mean(blocks.subList(0, count));
    }

    static Figure last(List<Figure> blocks, int count) {
        return first(blocks.subList(Math.max(0, blocks.size() - count), blocks.size()), count);
    }

    static boolean isRandom(Trial trial) {
        return trial.is(Trial.PART, RANDOM) || trial.item().equalsIgnoreCase(RANDOM);
    }

    static Map<String, List<Trial>> bySequence(List<Trial> trials) {
        return Trial.by(Trial.where(trials, trial -> !isRandom(trial)), Trial::item);
    }

    static void curves(Sheet sheet, List<Trial> trials) {
        Function<List<Trial>, Figure> accuracy = some -> Figure.mean(some, Trial.CORRECT, Sheet.NO_TRIALS);
        sheet.add("accuracy", "proportion", accuracy.apply(trials));
        Trial.by(trials, trial -> isRandom(trial) ? RANDOM : trial.item()).forEach((sequence, some) -> {
            sheet.byBlock("median RT", "ms", Map.of("sequence", sequence), some, Sequences::medianRt);
            sheet.byBlock("accuracy", "proportion", Map.of("sequence", sequence), some, accuracy);
        });
    }
}
