package org.upstate.core.task;

import java.util.List;

/** The sequences of a four-key task are shown and heard, and the presses only imagined. Its onsets train a decoder. */
final class MotorImagery implements Paradigm {
    @Override
    public List<String> defaults() {
        return List.of("of=", "blocks=30", "repetitions=3", "rest=15s", "show=270ms", "pause=880ms");
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {
        script.instruct(Sequences.fingers(4) + " When a square lights up, imagine pressing its key. Do not move.");
        int blocks = settings.count("blocks", 1, 200);
        List<Item> order = Sequences.interleaved(occasion.items(), blocks, occasion.random());
        for (int block = 1; block <= blocks; block++) {
            Item sequence = order.get(block - 1);
            script.rest(settings.ms("rest"), false);
            for (int key : Sequences.keys(sequence, settings.count("repetitions", 1, 20))) {
                Sequences.press(script, block, sequence.name(), "imagery", 4, key)
                        .show("text", sequence.name())
                        .show(
                                "sound",
                                sequence.sounds().isEmpty()
                                        ? null
                                        : sequence.sounds().get(key - 1))
                        .show("showMs", settings.ms("show"))
                        .show("pauseMs", settings.ms("pause"));
            }
        }
    }

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        int shown = evidence.trials().size();
        sheet.add("trials", "count", Figure.of(shown, shown));
        sheet.add(
                "presses",
                "count",
                Figure.of(
                        Trial.where(evidence.trials(), trial -> trial.response() != null)
                                .size(),
                        shown));
    }
}
