package org.upstate.core.task;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.upstate.core.design.Design;

/** Pictures are learned at places on a grid, each with its sound, and dragged there from memory (Antony et al. 2018). */
final class ItemLocation implements Paradigm {
    private static final String ERROR = "placement error";
    private static final String FORGETTING = "forgetting";
    private static final List<String> COLOURS = List.of("blue", "yellow", "red", "white");
    private static final List<String> ROUND = List.of("circle", "ring", "heart", "moon", "drop", "flower");
    private static final List<String> ANGULAR = List.of("square", "triangle", "star", "cross", "arrow", "diamond");

    @Override
    public List<String> defaults() {
        return List.of(
                "items=48",
                "pictures=",
                "sounds=",
                "conditions=all",
                "reach=300px",
                "criterion=150px",
                "study=3s",
                "feedback=3s",
                "pause=1s",
                "most_rounds=10");
    }

    @Override
    public List<Item> items(Settings settings, Stock stock, Random random) {
        Map<String, String> pictures =
                settings.text("pictures").isEmpty() ? generated() : stock.folder(settings.text("pictures"));
        int reach = settings.count("reach", 50, 300);
        List<Item> all = new ArrayList<>();
        pictures.forEach((path, picture) -> {
            String label = path.substring(path.lastIndexOf('/') + 1);
            all.add(new Item(
                    label,
                    path.substring(0, Math.max(0, path.lastIndexOf('/'))),
                    label,
                    List.of(picture),
                    List.of(),
                    random.nextInt(-reach, reach + 1),
                    random.nextInt(-reach, reach + 1),
                    null));
        });
        return CuedItems.withSounds(CuedItems.choose(all, settings, random), settings, stock, random);
    }

    @Override
    public List<String> splitInto(Settings settings, Stock stock) {
        return CuedItems.conditions(settings, stock);
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {
        boolean learning = CuedItems.isLearning(occasion.phase());
        boolean helped = learning || occasion.phase() == Design.Phase.BEFORE_SLEEP;
        if (learning) {
            script.instruct("Each picture will appear at its own place on the grid. Remember where.");
            for (Item item : Script.shuffled(occasion.items(), occasion.random())) {
                step(script, settings, 0, item).show("sound", item.sound()).show("showMs", settings.ms("study"));
            }
        }
        script.instruct(
                "Drag each picture from the centre to its place, and let go. Or move it with the arrow keys and press Enter."
                        + (helped ? " You will then see where it belongs." : ""));
        for (int round = 1; round <= (learning ? settings.count("most_rounds", 1, 50) : 1); round++) {
            for (Item item : Script.shuffled(occasion.items(), occasion.random())) {
                step(script, settings, round, item)
                        .show("sound", helped ? item.sound() : null)
                        .show("feedbackMs", helped ? settings.ms("feedback") : null)
                        .show("withinPx", settings.count("criterion", 1, 1000))
                        .untilLearned(1);
            }
        }
    }

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        List<Trial> placed = Trial.where(evidence.trials(), trial -> trial.block() > 0);
        if (CuedItems.isLearning(evidence.phase())) {
            sheet.byBlock(ERROR, "px", Map.of(), placed, ItemLocation::error);
            sheet.add("learning trials", "count", Figure.of(placed.size(), placed.size()));
            return;
        }
        Map<String, Figure> errors = Sheet.each(Trial.by(placed, Trial::item), ItemLocation::error);
        sheet.byItem(ERROR, "px", Map.of(), errors);
        if (evidence.phase().followsSleep()) {
            Map<String, Figure> before = Sheet.each(Trial.by(evidence.before(), Trial::item), ItemLocation::error);
            sheet.compared(FORGETTING, "px", Map.of(), Sheet.against(errors, before, Figure::minus));
        }
    }

    /** The residual of forgetting on the error before sleep, plus mean forgetting: f − slope × (error − its mean). */
    @Override
    public UnaryOperator<List<Score>> pool(Collection<List<Score>> everyone) {
        Map<Design.Sitting, List<double[]>> points = new HashMap<>();
        for (List<Score> scores : everyone) {
            Sheet.items(scores, FORGETTING).forEach((sitting, items) -> {
                Map<String, Figure> before = errorsBefore(scores, items.get(0).night());
                for (Score item : items) {
                    Double error = before.getOrDefault(Sheet.item(item), Figure.none(Sheet.NO_BEFORE))
                            .value();
                    if (error != null && item.value() != null) {
                        points.computeIfAbsent(sitting, unused -> new ArrayList<>())
                                .add(new double[] {error, item.value()});
                    }
                }
            });
        }
        return own -> {
            List<Score> more = new ArrayList<>();
            Sheet.items(own, FORGETTING).forEach((sitting, items) -> {
                Map<String, Figure> forgetting = new TreeMap<>();
                items.forEach(item -> forgetting.put(Sheet.item(item), item.figure()));
                Sheet sheet = Sheet.beside(items);
                sheet.compared(
                        "adjusted forgetting",
                        "px",
                        Map.of(),
                        Sheet.against(
                                forgetting,
                                errorsBefore(own, items.get(0).night()),
                                adjustment(points.getOrDefault(sitting, List.of()))));
                more.addAll(sheet.scores());
            });
            return more;
        };
    }

    private static BiFunction<Figure, Figure, Figure> adjustment(List<double[]> points) {
        double mean = points.stream().mapToDouble(point -> point[0]).average().orElse(0);
        double spread = points.stream()
                .mapToDouble(point -> Math.pow(point[0] - mean, 2))
                .sum();
        double slope = points.stream()
                        .mapToDouble(point -> (point[0] - mean) * point[1])
                        .sum()
                / spread;
        return (forgetting, error) -> spread < 1e-9 && forgetting.value() != null
                ? Figure.none("the errors before sleep of those who count do not vary, so there is no regression")
                : forgetting.with(error, (f, e) -> f - slope * (e - mean));
    }

    private static Map<String, Figure> errorsBefore(List<Score> scores, String night) {
        Map<String, Figure> errors = new HashMap<>();
        Sheet.items(scores, ERROR).values().stream()
                .flatMap(List::stream)
                .filter(score -> score.night().equals(night) && score.phase() == Design.Phase.BEFORE_SLEEP)
                .forEach(score -> errors.put(Sheet.item(score), score.figure()));
        return errors;
    }

    private static Figure error(List<Trial> trials) {
        return Figure.mean(trials, Trial.ERROR, "nothing was placed");
    }

    private static Script.Draft step(Script script, Settings settings, int block, Item item) {
        return script.add("location", block, item.name())
                .level("category", item.category())
                .show("picture", item.pictures().get(0))
                .show("x", item.x())
                .show("y", item.y())
                .show("pauseMs", settings.ms("pause"));
    }

    private static Map<String, String> generated() {
        Map<String, String> pictures = new TreeMap<>();
        for (String colour : COLOURS) {
            for (String shape : Stream.concat(ROUND.stream(), ANGULAR.stream()).toList()) {
                pictures.put(
                        (ROUND.contains(shape) ? "round/" : "angular/") + colour + " " + shape,
                        "shape:" + colour + ":" + shape);
            }
        }
        return pictures;
    }
}
