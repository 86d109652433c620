package org.upstate.core.task;

import java.util.List;
import java.util.Random;

/** The night's cues are heard awake, in rounds of one order (Shimizu et al. 2018). */
final class CueReplay implements Paradigm {
    @Override
    public List<String> defaults() {
        return List.of("sounds=", "rounds=5", "interval=3-6s");
    }

    @Override
    public List<Item> items(Settings settings, Stock stock, Random random) {
        List<String> sounds = stock.pool(settings, stock.conditions().keySet());
        if (sounds.isEmpty()) {
            throw settings.mistake("the night's protocol has no sounds to replay");
        }
        return sounds.stream()
                .map(sound -> new Item(sound, "", "", List.of(), List.of(sound), 0, 0, null))
                .toList();
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {
        script.instruct("Keep still, look at the cross, and listen. There is nothing to press.");
        for (int round = 1; round <= settings.count("rounds", 1, 100); round++) {
            for (Item item : occasion.items()) {
                script.add("replay", round, item.name())
                        .show("sound", item.sound())
                        .show("showMs", settings.drawMs("interval", occasion.random()));
            }
        }
    }

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        sheet.add(
                "cues heard",
                "count",
                Figure.of(evidence.trials().size(), evidence.trials().size()));
    }
}
