package org.upstate.core.task;

import java.util.List;

/** The sounds of an item–location task are learned until each calls up its picture's name (Antony et al. 2018). */
final class SoundItem implements Paradigm {
    @Override
    public List<String> defaults() {
        return List.of("of=", "study=3s", "feedback=2s", "pause=1s", "in_a_row=2", "most_rounds=10");
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {
        if (occasion.items().stream().anyMatch(item -> item.sounds().isEmpty())) {
            throw settings.mistake("the items of " + settings.text(Settings.OF) + " have no sounds");
        }
        boolean learning = CuedItems.isLearning(occasion.phase());
        if (learning) {
            script.instruct("You will hear sounds, each with a picture and its name. Remember which goes with which.");
            for (Item item : Script.shuffled(occasion.items(), occasion.random())) {
                step(script, settings, 0, item, true).show("showMs", settings.ms("study"));
            }
        }
        script.instruct("After each sound, type the name of its picture and press Enter.");
        for (int round = 1; round <= (learning ? settings.count("most_rounds", 1, 50) : 1); round++) {
            for (Item item : Script.shuffled(occasion.items(), occasion.random())) {
                step(script, settings, round, item, learning)
                        .right(item.answer())
                        .show("feedbackMs", learning ? settings.ms("feedback") : null)
                        .untilLearned(settings.count("in_a_row", 1, 10));
            }
        }
    }

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        CuedItems.scoreRecall(sheet, evidence);
    }

    private static Script.Draft step(Script script, Settings settings, int block, Item item, boolean shown) {
        return script.add("naming", block, item.name())
                .level("category", item.category())
                .show("sound", item.sound())
                .show("picture", shown ? item.pictures().get(0) : null)
                .show("answer", shown ? item.answer() : null)
                .show("pauseMs", settings.ms("pause"));
    }
}
