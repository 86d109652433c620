package org.upstate.core.task;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.upstate.core.design.Design;

/** Is a target hidden in the scene? Tests mix trained images with new views of them (Jones et al. 2018). */
final class TargetDetection implements Paradigm {
    private static final String PRESENT = "present";
    private static final String ABSENT = "absent";
    private static final String TARGET = "target";
    private static final String IMAGES = "images";
    private static final String TRAINED = "trained";

    private record Measure(String name, String unit, Function<List<Trial>, Figure> of) {}

    private static final List<Measure> MEASURES = List.of(
            new Measure("correct rate", "proportion", TargetDetection::correctRate),
            new Measure("F1", "proportion", TargetDetection::f1),
            new Measure("d-prime", "z", TargetDetection::sensitivity));

    @Override
    public List<String> defaults() {
        return List.of(
                "set=objects",
                "pictures=",
                "block_size=60",
                "baseline_blocks=2",
                "training_blocks=3",
                "test_blocks=2",
                "show=2s",
                "pause=4-8s",
                "feedback=1s",
                "rest=10s");
    }

    /** Scenes with and without a target alternate, so that any even stretch is balanced. The trained come first. */
    @Override
    public List<Item> items(Settings settings, Stock stock, Random random) {
        int size = blockSize(settings);
        int trained = size * settings.count("training_blocks", 1, 20);
        int all = trained + size * settings.count("baseline_blocks", 0, 20);
        String set = settings.text("set");
        String folder = settings.text("pictures");
        Map<String, String> uploaded = stock.folder(folder + "/" + set);
        Map<String, List<String>> left = new HashMap<>();
        for (String target : List.of(PRESENT, ABSENT)) {
            List<String> names = folder.isEmpty()
                    ? IntStream.range(0, all / 2)
                            .mapToObj(i -> target + "/" + (i + 1))
                            .toList()
                    : uploaded.keySet().stream()
                            .filter(path -> path.startsWith(target + "/"))
                            .toList();
            List<String> pool = Script.shuffled(names, random);
            // Those with a second view are drawn first, for the training.
            pool.sort(Comparator.comparing(name -> !uploaded.containsKey("generalised/" + name)));
            left.put(target, pool);
        }
        List<Item> items = new ArrayList<>();
        for (int i = 0; i < all; i++) {
            String target = i % 2 == 0 ? PRESENT : ABSENT;
            List<String> pool = left.getOrDefault(target, List.of());
            String name = i / 2 < pool.size() ? pool.get(i / 2) : "";
            List<String> pictures = folder.isEmpty()
                    ? List.of("scene:" + name + ":0:" + set, "scene:" + name + ":1:" + set)
                    : Stream.of(name, "generalised/" + name)
                            .map(uploaded::get)
                            .filter(Objects::nonNull)
                            .toList();
            if (pictures.size() < (i < trained ? 2 : 1)) {
                String under = folder + "/" + set + "/";
                throw settings.mistake("it needs " + all / 2 + " pictures in " + under + target + ", " + trained / 2
                        + " of them with a namesake in " + under + "generalised/" + target);
            }
            items.add(new Item(name, i < trained ? TRAINED : "baseline", target, pictures, List.of(), 0, 0, null));
        }
        return items;
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {
        int size = blockSize(settings);
        boolean learning = CuedItems.isLearning(occasion.phase());
        List<Item> trained = occasion.items().stream()
                .filter(item -> item.category().equals(TRAINED))
                .toList();
        List<Map.Entry<String, Item>> shown = new ArrayList<>();
        if (learning) {
            trained.forEach(item -> shown.add(Map.entry("training", item)));
        } else if (occasion.phase() == Design.Phase.BASELINE) {
            occasion.items()
                    .subList(trained.size(), occasion.items().size())
                    .forEach(item -> shown.add(Map.entry("baseline", item)));
        } else {
            int half = size * settings.count("test_blocks", 1, 20) / 2;
            int shares = trained.size() / half;
            if (shares < Math.max(2, occasion.test() + 1)) {
                throw settings.mistake(
                        "its tests would reuse images; give it more training_blocks or fewer test_blocks");
            }
            for (int i = 0; i < half; i++) {
                shown.add(Map.entry("repeated", trained.get(occasion.test() * half + i)));
                shown.add(Map.entry("generalised", trained.get((occasion.test() + 1) % shares * half + i)));
            }
        }
        // The generated scenes are those of the runner's pictures.js.
        String target = !settings.text("pictures").isEmpty()
                ? "target"
                : settings.text("set").equals("people") ? "human figure" : "five-pointed star";
        script.instruct("Some of these scenes hide a " + target
                + ". Press J if you think that there is one, and F if not. Answer while the scene is shown.");
        for (int start = 0; start < shown.size(); start += size) {
            script.rest(settings.ms("rest"), false);
            for (Map.Entry<String, Item> each :
                    Script.shuffled(shown.subList(start, Math.min(shown.size(), start + size)), occasion.random())) {
                Item item = each.getValue();
                script.add("detection", start / size + 1, item.name())
                        .level(IMAGES, each.getKey())
                        .level(TARGET, item.answer())
                        .right(item.answer())
                        .show("picture", item.pictures().get(each.getKey().equals("generalised") ? 1 : 0))
                        .show("showMs", settings.ms("show"))
                        .show("pauseMs", settings.drawMs("pause", occasion.random()))
                        .show("answer", learning ? item.answer() : null)
                        .show("feedbackMs", learning ? settings.ms("feedback") : null);
            }
        }
    }

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        List<Trial> trials = evidence.trials();
        sheet.byBlock("correct rate", "proportion", Map.of(), trials, TargetDetection::correctRate);
        sheet.add(
                "unanswered",
                "count",
                Figure.of(Trial.where(trials, TargetDetection::unanswered).size(), trials.size()));
        for (Measure measure : MEASURES) {
            Figure whole = measure.of().apply(trials);
            sheet.add(measure.name(), measure.unit(), whole);
            Map<String, Figure> kinds = byImages(trials, measure);
            kinds.forEach(
                    (images, figure) -> sheet.add(measure.name(), measure.unit(), Map.of(IMAGES, images), figure));
            if (evidence.phase().followsSleep()) {
                String change = measure.name() + " change";
                sheet.add(
                        change,
                        measure.unit(),
                        whole.minus(
                                evidence.before().isEmpty()
                                        ? Figure.none(Sheet.NO_BEFORE)
                                        : measure.of().apply(evidence.before())));
                Map<String, Figure> changes = Sheet.against(kinds, byImages(evidence.before(), measure), Figure::minus);
                changes.forEach((images, figure) -> sheet.add(change, measure.unit(), Map.of(IMAGES, images), figure));
                sheet.contrasts(change, measure.unit(), Map.of(), changes);
            }
        }
    }

    private static Map<String, Figure> byImages(List<Trial> trials, Measure measure) {
        return Sheet.each(
                Trial.by(
                        Trial.where(trials, trial -> trial.is(IMAGES, "repeated") || trial.is(IMAGES, "generalised")),
                        trial -> trial.levels().getOrDefault(IMAGES, "").toLowerCase(Locale.ROOT)),
                measure.of());
    }

    private static boolean unanswered(Trial trial) {
        return !trial.right() && !trial.values().containsKey(Trial.RT);
    }

    private static Figure correctRate(List<Trial> trials) {
        return Figure.mean(
                trials.stream().map(trial -> trial.right() ? 1.0 : 0.0).toList(), Sheet.NO_TRIALS);
    }

    private record Counts(int targets, int hits, int others, int falseAlarms) {
        static Counts of(List<Trial> trials) {
            List<Trial> targets = Trial.where(trials, trial -> trial.is(TARGET, PRESENT));
            List<Trial> others = Trial.where(trials, trial -> trial.is(TARGET, ABSENT));
            return new Counts(
                    targets.size(),
                    Trial.where(targets, Trial::right).size(),
                    others.size(),
                    Trial.where(others, trial -> !trial.right() && !unanswered(trial))
                            .size());
        }
    }

    private static Figure f1(List<Trial> trials) {
        Counts counts = Counts.of(trials);
        return counts.targets() == 0
                ? Figure.none("no scene held a target")
                : Figure.of(
                        2.0 * counts.hits() / (counts.hits() + counts.targets() + counts.falseAlarms()), trials.size());
    }

    /** With half a trial added to each cell, so that a perfect run has a finite value. */
    private static Figure sensitivity(List<Trial> trials) {
        Counts counts = Counts.of(trials);
        return counts.targets() == 0 || counts.others() == 0
                ? Figure.none("it needs scenes with and without a target")
                : Figure.of(
                        z((counts.hits() + 0.5) / (counts.targets() + 1))
                                - z((counts.falseAlarms() + 0.5) / (counts.others() + 1)),
                        trials.size());
    }

    private static double z(double share) {
        return NormalDistribution.of(0, 1).inverseCumulativeProbability(share);
    }

    private static int blockSize(Settings settings) {
        int size = settings.count("block_size", 4, 200);
        if (size % 4 != 0) {
            throw settings.refused("block_size", "a multiple of 4");
        }
        return size;
    }
}
