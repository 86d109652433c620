package org.upstate.core.task;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Deals items to conditions so that these match in size, in category and in performance before sleep. */
public final class MatchedSplit {
    private static final int MOST_PASSES = 100;

    private MatchedSplit() {}

    /** Each item's condition, from the placement errors or the right answers of the test. */
    public static Map<String, String> of(List<Item> items, List<Trial> test, List<String> conditions, long seed) {
        Map<String, Double> performance = new HashMap<>();
        test.forEach(trial -> performance.put(
                trial.item(),
                trial.values().getOrDefault(Trial.ERROR, trial.values().getOrDefault(Trial.CORRECT, 0.0))));
        Random random = new Random(seed);
        int count = conditions.size();
        List<Item> ranked = Script.shuffled(items, random);
        ranked.sort(
                Comparator.comparing(Item::category).thenComparing(item -> performance.getOrDefault(item.name(), 0.0)));
        double mean = ranked.stream()
                .mapToDouble(item -> performance.getOrDefault(item.name(), 0.0))
                .average()
                .orElse(0);
        double[] excess = ranked.stream()
                .mapToDouble(item -> performance.getOrDefault(item.name(), 0.0) - mean)
                .toArray();
        // Dealt in turn, sizes differ by one at most, overall and in each category. Swaps keep that.
        int[] group = IntStream.range(0, ranked.size()).map(i -> i % count).toArray();
        double[] sums = new double[count];
        for (int i = 0; i < group.length; i++) {
            sums[group[i]] += excess[i];
        }
        boolean improved = true;
        for (int pass = 0; improved && pass < MOST_PASSES; pass++) {
            improved = false;
            for (int i = 0; i < group.length; i++) {
                // Only neighbours in rank change places, so the conditions match in spread as well as in mean.
                for (int j = i + 1; j < Math.min(group.length, (i / count + 1) * count); j++) {
                    double shift = excess[j] - excess[i];
                    if (ranked.get(i).category().equals(ranked.get(j).category())
                            && shift * (sums[group[i]] - sums[group[j]] + shift) < -1e-9) {
                        sums[group[i]] += shift;
                        sums[group[j]] -= shift;
                        int held = group[i];
                        group[i] = group[j];
                        group[j] = held;
                        improved = true;
                    }
                }
            }
        }
        // Named last and at random, so that no condition tends to get the better items.
        List<String> names = Script.shuffled(conditions, random);
        Map<String, String> split = new TreeMap<>();
        for (int i = 0; i < group.length; i++) {
            split.put(ranked.get(i).name(), names.get(group[i]));
        }
        return split;
    }
}
