package org.upstate.core.task;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Paired associates: the first word is shown, and the second is typed. */
final class WordPairs implements Paradigm {
    private static final String PAIRS = """
            anchor:tulip attic:whale badge:river barrel:piano basket:planet bishop:carrot blanket:tower bottle:forest
            bridge:lemon bucket:eagle button:desert cabin:needle camel:window candle:tractor carpet:island castle:spoon
            cellar:feather chimney:rabbit cloud:hammer collar:garden compass:butter cradle:marble curtain:salmon diamond:ladder
            engine:meadow fence:violin glove:harbour helmet:orange jacket:valley kettle:tiger lantern:wheat letter:glacier
            magnet:pillow mirror:donkey monkey:ribbon napkin:rocket onion:saddle palace:sponge pencil:thunder pepper:statue
            pocket:volcano puzzle:walnut shovel:trumpet spider:ticket temple:whistle tunnel:honey turtle:wallet wagon:coral""";

    @Override
    public List<String> defaults() {
        return List.of(
                "items=40",
                "pairs=",
                "sounds=",
                "conditions=all",
                "study=4s",
                "feedback=2s",
                "pause=1s",
                "most_rounds=3");
    }

    @Override
    public List<Item> items(Settings settings, Stock stock, Random random) {
        List<Item> all = new ArrayList<>();
        for (String pair : settings.text("pairs").isEmpty() ? List.of(PAIRS.split("\\s+")) : settings.list("pairs")) {
            List<String> words =
                    Stream.of(pair.split(":", -1)).map(String::strip).toList();
            if (words.size() < 2
                    || words.size() > 3
                    || words.stream().map(Step::plain).anyMatch(String::isEmpty)) {
                throw settings.mistake("write the pair \"" + pair + "\" as first:second, or first:second:category");
            }
            all.add(new Item(
                    words.get(0),
                    words.size() > 2 ? words.get(2) : "",
                    words.get(1),
                    List.of(),
                    List.of(),
                    0,
                    0,
                    null));
        }
        return CuedItems.withSounds(CuedItems.choose(all, settings, random), settings, stock, random);
    }

    @Override
    public List<String> splitInto(Settings settings, Stock stock) {
        return CuedItems.conditions(settings, stock);
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {
        boolean learning = CuedItems.isLearning(occasion.phase());
        if (learning) {
            script.instruct("You will see pairs of words. Remember which belong together.");
            for (Item item : Script.shuffled(occasion.items(), occasion.random())) {
                step(script, settings, 0, item)
                        .show("sound", item.sound())
                        .show("answer", item.answer())
                        .show("showMs", settings.ms("study"));
            }
        }
        script.instruct(
                "Type the word that went with each word, and press Enter. If you do not know it, just press Enter.");
        for (int round = 1; round <= (learning ? settings.count("most_rounds", 1, 50) : 1); round++) {
            for (Item item : Script.shuffled(occasion.items(), occasion.random())) {
                step(script, settings, round, item)
                        .right(item.answer())
                        .show("sound", occasion.phase().followsSleep() ? null : item.sound())
                        .show("answer", learning ? item.answer() : null)
                        .show("feedbackMs", learning ? settings.ms("feedback") : null)
                        .untilLearned(1);
            }
        }
    }

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        CuedItems.scoreRecall(sheet, evidence);
    }

    private static Script.Draft step(Script script, Settings settings, int block, Item item) {
        return script.add("pairs", block, item.name()).show("text", item.name()).show("pauseMs", settings.ms("pause"));
    }
}
