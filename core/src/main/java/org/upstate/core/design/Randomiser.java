package org.upstate.core.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Allocates by permuted blocks or by minimisation. What it gives depends on the seed and on the strata of those before,
 * and on nothing else. A participant's strata are the values of the scheme's strata, in order.
 */
public final class Randomiser {
    private final Design.Scheme scheme;
    private final String seed;
    private final List<List<String>> margins = new ArrayList<>();
    private final Map<List<String>, Blocks> blocks = new HashMap<>();
    private final Map<List<String>, Integer> inStratum = new HashMap<>();
    /** How many have each margin of a cell, among all and among those with each value of each stratifier. */
    private final Map<List<String>, Integer> counts = new HashMap<>();

    private int allocated;

    /** One stratum's endless list. */
    private final class Blocks {
        private final Draws draws;
        private final List<Integer> cells = new ArrayList<>();

        Blocks(List<String> strata) {
            draws = new Draws(seed, "blocks/" + String.join("/", strata));
        }

        int at(int slot) {
            while (cells.size() <= slot) {
                int start = cells.size();
                int size = margins.size()
                        * scheme.blockMultiples()
                                .get(draws.below(scheme.blockMultiples().size()));
                IntStream.range(0, size).forEach(i -> cells.add(i % margins.size()));
                for (int i = size - 1; i > 0; i--) {
                    Collections.swap(cells, start + i, start + draws.below(i + 1));
                }
            }
            return cells.get(slot);
        }
    }

    public Randomiser(Design design, String seed) {
        this.scheme = design.scheme();
        this.seed = seed;
        for (Cell cell : Cell.all(design)) {
            List<String> own = new ArrayList<>(List.of("cell " + margins.size()));
            cell.labels().forEach((name, label) -> own.add(name + "=" + label));
            margins.add(own);
        }
    }

    /** The next participant's place in {@link Cell#all}. Nothing is counted until {@link #add}. */
    public int next(List<String> strata) {
        return scheme.method() == Design.Method.MINIMISATION
                ? minimise(strata)
                : blocks.computeIfAbsent(strata, Blocks::new).at(slot(strata));
    }

    /** How many of this stratum have been allocated. */
    public int slot(List<String> strata) {
        return inStratum.getOrDefault(strata, 0);
    }

    public void add(List<String> strata, int cell) {
        allocated++;
        inStratum.merge(strata, 1, Integer::sum);
        if (scheme.method() == Design.Method.MINIMISATION) {
            keys(strata, cell).forEach(key -> counts.merge(key, 1, Integer::sum));
        }
    }

    /** Pocock and Simon's method with the variance as its measure, which comes down to adding marginal counts. */
    private int minimise(List<String> strata) {
        int[] scores = new int[margins.size()];
        Arrays.setAll(
                scores,
                cell -> keys(strata, cell).stream()
                        .mapToInt(key -> counts.getOrDefault(key, 0))
                        .sum());
        int best = Arrays.stream(scores).min().orElseThrow();
        Draws draws = new Draws(seed, "minimisation/" + allocated);
        boolean preferred = draws.share() < scheme.preferredChance()
                || Arrays.stream(scores).allMatch(score -> score == best);
        int[] choices = IntStream.range(0, scores.length)
                .filter(cell -> (scores[cell] == best) == preferred)
                .toArray();
        return choices[draws.below(choices.length)];
    }

    private List<List<String>> keys(List<String> strata, int cell) {
        List<List<String>> keys = new ArrayList<>();
        for (String margin : margins.get(cell)) {
            keys.add(List.of(margin));
            for (int i = 0; i < strata.size(); i++) {
                keys.add(List.of(margin, scheme.strata().get(i), strata.get(i)));
            }
        }
        return keys;
    }
}
