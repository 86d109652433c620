package org.upstate.core.task;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.upstate.core.design.Design;

/** The eight-key serial reaction time task, in which a sound announces each sequence (Nicolas et al. 2024). */
final class SerialEight implements Paradigm {
    private static final int KEYS = 8;

    @Override
    public List<String> defaults() {
        return List.of(
                "sequences=47283, 16352, 73846",
                "sounds=low, noise, high",
                "assignment=",
                "blocks=21",
                "test_blocks=3",
                "repetitions=4",
                "rest=10s",
                "sound_lead=500ms",
                "random_blocks=4",
                "random_presses=60");
    }

    @Override
    public List<Item> items(Settings settings, Stock stock, Random random) {
        List<Item> sequences = Sequences.read(settings, KEYS);
        List<String> sounds = stock.named(settings, "sounds", settings.list("sounds"));
        if (sounds.isEmpty()) {
            return Script.shuffled(sequences, random);
        }
        if (sounds.size() != sequences.size()) {
            throw settings.refused("sounds", "one sound for each of the " + sequences.size() + " sequences, or none");
        }
        String letters = settings.text("assignment").isEmpty()
                ? Script.shuffled(sequences, random).stream().map(Item::name).collect(Collectors.joining())
                : settings.text("assignment");
        List<Item> items = new ArrayList<>();
        for (Item sequence : sequences) {
            if (letters.length() != sequences.size() || !letters.contains(sequence.name())) {
                throw settings.refused("assignment", "each sequence's letter once, in the order of the sounds");
            }
            String sound = sounds.get(letters.indexOf(sequence.name()));
            String condition = stock.conditions().entrySet().stream()
                    .filter(each -> each.getValue().contains(sound))
                    .map(Map.Entry::getKey)
                    .collect(Collectors.joining(" and "));
            items.add(sequence.sounding(List.of(sound)).in(condition.isEmpty() ? Item.UNCUED : condition));
        }
        return Script.shuffled(items, random);
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {
        Design.Phase phase = occasion.phase();
        script.instruct(Sequences.fingers(KEYS)
                + " When a square lights up, press its key as fast and as accurately as you can.");
        int blocks = phase == Design.Phase.BASELINE
                ? 0
                : settings.count(phase == Design.Phase.BEFORE_SLEEP ? "test_blocks" : "blocks", 1, 100);
        for (int block = 1; block <= blocks; block++) {
            for (Item sequence : occasion.items()) {
                script.rest(settings.ms("rest"), false);
                List<Integer> keys = Sequences.keys(sequence, settings.count("repetitions", 1, 20));
                for (int i = 0; i < keys.size(); i++) {
                    Script.Draft step = press(script, block, sequence.name(), "sequence", keys.get(i));
                    if (i % sequence.answer().length() == 0 && sequence.sound() != null) {
                        step.show("leadSound", sequence.sound()).show("pauseMs", settings.ms("sound_lead"));
                    }
                }
            }
        }
        if (phase == Design.Phase.BASELINE || phase.followsSleep()) {
            for (int block = 1; block <= settings.count("random_blocks", 0, 100); block++) {
                script.rest(settings.ms("rest"), false);
                for (int key :
                        Sequences.randomKeys(KEYS, settings.count("random_presses", 1, 500), occasion.random())) {
                    press(script, blocks + block, Sequences.RANDOM, Sequences.RANDOM, key);
                }
            }
        }
    }

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        Sequences.curves(sheet, evidence.trials());
        List<Trial> random = Trial.where(evidence.trials(), Sequences::isRandom);
        if (!random.isEmpty()) {
            sheet.add("random RT", "ms", Figure.mean(Sequences.blockRts(random)));
        }
        int blocks = settings.count("test_blocks", 1, 100);
        Function<List<Trial>, Figure> last = trials -> Sequences.last(Sequences.blockRts(trials), blocks);
        if (evidence.phase() == Design.Phase.BEFORE_SLEEP) {
            sheet.byItem("test RT", "ms", Map.of(), Sheet.each(Sequences.bySequence(evidence.trials()), last));
        } else if (evidence.phase().followsSleep()) {
            Map<String, Figure> after = Sheet.each(
                    Sequences.bySequence(evidence.trials()),
                    trials -> Sequences.first(Sequences.blockRts(trials), blocks));
            sheet.byItem("test RT", "ms", Map.of(), after);
            Map<String, Figure> changes = Sheet.against(
                    after,
                    Sheet.each(Sequences.bySequence(evidence.before()), last),
                    (now, then) -> then.minus(now).percentOf(then));
            sheet.contrasts("TMR index", "%", Map.of(), sheet.byItem("offline change", "%", Map.of(), changes));
        }
    }

    private static Script.Draft press(Script script, int block, String item, String part, int key) {
        return Sequences.press(script, block, item, part, KEYS, key).right(String.valueOf(key));
    }
}
