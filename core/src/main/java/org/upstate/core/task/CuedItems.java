package org.upstate.core.task;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.core.design.Design;

/** What the tasks share whose items each get a sound, and are split into conditions after the evening's test. */
final class CuedItems {
    private CuedItems() {}

    static List<String> conditions(Settings settings, Stock stock) {
        List<String> named = settings.list("conditions");
        List<String> played = List.copyOf(stock.conditions().keySet());
        if (named.equals(List.of("none"))) {
            return List.of();
        }
        if (named.equals(List.of("all"))) {
            return played.size() == 1 ? List.of(played.get(0), Item.UNCUED) : played;
        }
        if (named.size() < 2
                || named.stream().distinct().count() < named.size()
                || !named.stream().allMatch(name -> name.equals(Item.UNCUED) || played.contains(name))) {
            throw settings.refused(
                    "conditions",
                    "all, none, or two or more of "
                            + Stream.concat(played.stream(), Stream.of(Item.UNCUED))
                                    .collect(Collectors.joining(", ")));
        }
        return named;
    }

    /** Gives each item a sound at random, unless the task is silent. */
    static List<Item> withSounds(List<Item> items, Settings settings, Stock stock, Random random) {
        List<String> conditions = conditions(settings, stock);
        List<String> pool = Script.shuffled(stock.pool(settings, conditions), random);
        if (pool.isEmpty()) {
            return items;
        }
        if (conditions.contains(Item.UNCUED) && stock.conditions().containsKey(Item.UNCUED)) {
            throw settings.mistake("the night's protocol plays a condition named " + Item.UNCUED + "; rename it");
        }
        if (pool.size() < items.size() || items.size() < conditions.size()) {
            throw settings.mistake("its " + items.size() + " items need a sound each and must fill " + conditions.size()
                    + " conditions, and the night's protocol has " + pool.size()
                    + " sounds for them; change items or the protocol, or set conditions=none");
        }
        stock.conditions().forEach((name, sounds) -> {
            if (!conditions.isEmpty() && !conditions.contains(name) && !Collections.disjoint(sounds, pool)) {
                throw settings.mistake(
                        "the condition " + name + " plays its sounds too, so it must be among conditions");
            }
        });
        return IntStream.range(0, items.size())
                .mapToObj(i -> items.get(i).sounding(List.of(pool.get(i))))
                .toList();
    }

    /** So many items, as evenly from their categories as these allow. */
    static List<Item> choose(List<Item> all, Settings settings, Random random) {
        int count = settings.count("items", 2, 500);
        if (all.size() < count) {
            throw settings.mistake("it needs " + count + " items, and has " + all.size() + " to choose from");
        }
        Set<String> names = new HashSet<>();
        Map<String, Integer> taken = new HashMap<>();
        Map<Item, Integer> turns = new LinkedHashMap<>();
        for (Item item : Script.shuffled(all, random)) {
            if (!names.add(Step.plain(item.name()))) {
                throw settings.mistake("two of its items are named " + item.name());
            }
            turns.put(item, taken.merge(item.category(), 1, Integer::sum));
        }
        return turns.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .limit(count)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The share of typed answers that were right: by round while learning, and else by item, with its change. */
    static void scoreRecall(Sheet sheet, Paradigm.Evidence evidence) {
        Function<List<Trial>, Figure> share = trials -> Figure.mean(trials, Trial.CORRECT, Sheet.NO_TRIALS);
        List<Trial> asked = Trial.where(evidence.trials(), trial -> trial.block() > 0);
        if (isLearning(evidence.phase())) {
            sheet.byBlock("recall", "proportion", Map.of(), asked, share);
            sheet.add("learning trials", "count", Figure.of(asked.size(), asked.size()));
            return;
        }
        Map<String, Figure> recall = Sheet.each(Trial.by(asked, Trial::item), share);
        sheet.byItem("recall", "proportion", Map.of(), recall);
        if (evidence.phase().followsSleep()) {
            Map<String, Figure> before = Sheet.each(Trial.by(evidence.before(), Trial::item), share);
            sheet.compared("recall change", "proportion", Map.of(), Sheet.against(recall, before, Figure::minus));
        }
    }

    static boolean isLearning(Design.Phase phase) {
        return phase == Design.Phase.LEARNING || phase == Design.Phase.ONCE;
    }
}
