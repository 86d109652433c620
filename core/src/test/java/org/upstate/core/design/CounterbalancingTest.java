package org.upstate.core.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CounterbalancingTest {
    private static final List<Design.Arm> ARMS =
            List.of(new Design.Arm("verum", "p", false), new Design.Arm("sham", "p", true));

    private static Design design(
            Design.Order order, Design.Method method, List<String> strata, Design.Factor... factors) {
        return new Design(
                        true,
                        ARMS,
                        order,
                        List.of(factors),
                        new Design.Scheme(method, List.of(1, 2, 3), strata, 0.8, false),
                        List.of(),
                        List.of(),
                        List.of(),
                        List.of())
                .checked();
    }

    private static Design.Factor factor(String name, Design.Order order, int levels) {
        return new Design.Factor(
                name,
                order,
                IntStream.range(0, levels)
                        .mapToObj(i -> new Design.Level(name + i, List.of(name + "=" + i)))
                        .toList());
    }

    private static List<Integer> allocate(Design design, String seed, int participants) {
        Randomiser randomiser = new Randomiser(design, seed);
        List<Integer> cells = new ArrayList<>();
        for (int i = 0; i < participants; i++) {
            cells.add(randomiser.next(List.of()));
            randomiser.add(List.of(), cells.get(i));
        }
        return cells;
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 6, 7})
    void inAWilliamsSquareEachLevelStandsEverywhereAndFollowsEveryOtherEquallyOften(int levels) {
        Map<List<Integer>, Integer> places = new HashMap<>();
        Map<List<Integer>, Integer> pairs = new HashMap<>();
        for (List<Integer> row : Orders.of(Design.Order.WILLIAMS, levels)) {
            for (int i = 0; i < levels; i++) {
                places.merge(List.of(i, row.get(i)), 1, Integer::sum);
                if (i > 0) {
                    pairs.merge(row.subList(i - 1, i + 1), 1, Integer::sum);
                }
            }
        }
        assertThat(places.values()).hasSize(levels * levels).containsOnly(1 + levels % 2);
        assertThat(pairs.values()).hasSize(levels * (levels - 1)).containsOnly(1 + levels % 2);
    }

    @Test
    void cellsCrossEveryOrderWithEveryLevelInAnOrderThatStoredAllocationsRelyOn() {
        List<Cell> cells = Cell.all(design(
                Design.Order.ALL_ORDERS,
                Design.Method.BLOCKS,
                List.of(),
                factor("set", Design.Order.ALL_ORDERS, 2),
                factor("tone", Design.Order.ONE, 3)));
        assertThat(cells).hasSize(12).doesNotHaveDuplicates();
        assertThat(cells.get(10).labels())
                .containsExactly(
                        Map.entry("arm", "sham > verum"), Map.entry("set", "set1 > set0"), Map.entry("tone", "tone1"));
        assertThat(cells.get(10).arm(2).sham()).isFalse();
        assertThat(cells.get(10).settings(2)).containsExactly("set=0", "tone=1");
    }

    @Test
    void blocksVaryInSizeAndNeverLetTheArmsDriftFurtherThanHalfTheLargest() {
        int lead = 0;
        int furthest = 0;
        for (int cell : allocate(design(Design.Order.ONE, Design.Method.BLOCKS, List.of()), "seed", 2000)) {
            lead += cell == 0 ? 1 : -1;
            furthest = Math.max(furthest, Math.abs(lead));
        }
        assertThat(furthest).isEqualTo(3);
    }

    /** Worked out with another language's HMAC, from the method in the manual. */
    @Test
    void aSeedAlwaysGivesTheSameList() {
        Design design = design(Design.Order.ONE, Design.Method.BLOCKS, List.of());
        assertThat(allocate(design, "seed", 16))
                .containsExactly(1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 0, 1, 1, 1, 0)
                .isNotEqualTo(allocate(design, "other", 16));
    }

    @Test
    void minimisationTakesTheLesserArmAsOftenAsAskedAndBalancesEveryStratifier() {
        Randomiser randomiser =
                new Randomiser(design(Design.Order.ONE, Design.Method.MINIMISATION, List.of("site", "sex")), "seed");
        Random people = new Random(1);
        Map<String, Integer> leads = new HashMap<>();
        List<Boolean> tookTheLesser = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            List<String> strata = List.of("site" + people.nextInt(3), people.nextBoolean() ? "female" : "male");
            List<String> margins = List.of("all", strata.get(0), strata.get(1));
            int lead = margins.stream()
                    .mapToInt(margin -> leads.getOrDefault(margin, 0))
                    .sum();
            int cell = randomiser.next(strata);
            randomiser.add(strata, cell);
            margins.forEach(margin -> leads.merge(margin, cell == 0 ? 1 : -1, Integer::sum));
            if (lead != 0) {
                tookTheLesser.add((lead > 0) == (cell == 1));
            }
        }
        assertThat((double) Collections.frequency(tookTheLesser, true) / tookTheLesser.size())
                .isCloseTo(0.8, within(0.03));
        assertThat(leads.values()).allMatch(lead -> Math.abs(lead) <= 6);
    }

    @Test
    void theSimulationShowsThatMoreStrataLeaveMoreImbalance() {
        BalanceForecast one = BalanceForecast.of(design(Design.Order.ONE, Design.Method.BLOCKS, List.of()), 40, 4, 200)
                .get(0);
        BalanceForecast many = BalanceForecast.of(
                        design(Design.Order.ONE, Design.Method.BLOCKS, List.of("site", "sex")), 40, 4, 200)
                .get(0);
        assertThat(one.shares()).hasSize(3);
        assertThat(one.shares().get(1))
                .as("an even number cannot split with a gap of one")
                .isZero();
        assertThat(many.meanGap()).isGreaterThan(2 * one.meanGap());
    }

    @Test
    void aBlindedStudysArmsCannotRunDifferentProtocols() {
        List<Design.Arm> arms = List.of(new Design.Arm("up", "so-up", false), new Design.Arm("down", "so-down", false));
        Design design = new Design(
                true,
                arms,
                Design.Order.ONE,
                List.of(),
                Design.Scheme.DEFAULT,
                List.of(),
                List.of(),
                List.of(),
                List.of());
        assertThatThrownBy(design::checked).hasMessageContaining("differ only in sham");
    }
}
