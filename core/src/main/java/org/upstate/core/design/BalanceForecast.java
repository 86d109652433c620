package org.upstate.core.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How unequal a scheme leaves the groups of the arms, or of one factor, over many simulated studies.
 *
 * @param shares of the studies in which the largest group exceeds the smallest by 0, 1, 2, …
 */
public record BalanceForecast(String name, int groups, double meanGap, List<Double> shares) {
    /** Participants fall at random on the sites, and on two values of every other stratifier. */
    public static List<BalanceForecast> of(Design design, int participants, int sites, int studies) {
        List<Map<String, String>> labels =
                Cell.all(design).stream().map(Cell::labels).toList();
        List<String> names = List.copyOf(labels.get(0).keySet());
        int[][] gaps = new int[names.size()][studies];
        for (int study = 0; study < studies; study++) {
            int[] perCell = simulate(design, participants, sites, "simulation " + study, labels.size());
            for (int n = 0; n < names.size(); n++) {
                Map<String, Integer> groups = new HashMap<>();
                for (int cell = 0; cell < perCell.length; cell++) {
                    groups.merge(labels.get(cell).get(names.get(n)), perCell[cell], Integer::sum);
                }
                gaps[n][study] = Collections.max(groups.values()) - Collections.min(groups.values());
            }
        }
        List<BalanceForecast> forecasts = new ArrayList<>();
        for (int n = 0; n < names.size(); n++) {
            int[] own = gaps[n];
            String name = names.get(n);
            forecasts.add(new BalanceForecast(
                    name,
                    (int) labels.stream().map(cell -> cell.get(name)).distinct().count(),
                    Arrays.stream(own).average().orElseThrow(),
                    IntStream.rangeClosed(0, Arrays.stream(own).max().orElseThrow())
                            .mapToObj(gap -> (double) Arrays.stream(own)
                                            .filter(found -> found == gap)
                                            .count()
                                    / studies)
                            .toList()));
        }
        return forecasts;
    }

    private static int[] simulate(Design design, int participants, int sites, String seed, int cells) {
        Randomiser randomiser = new Randomiser(design, seed);
        Draws people = new Draws(seed, "people");
        int[] perCell = new int[cells];
        for (int i = 0; i < participants; i++) {
            List<String> strata = design.scheme().strata().stream()
                    .map(name -> String.valueOf(people.below(name.equalsIgnoreCase(Design.Scheme.SITE) ? sites : 2)))
                    .toList();
            int cell = randomiser.next(strata);
            randomiser.add(strata, cell);
            perCell[cell]++;
        }
        return perCell;
    }
}
