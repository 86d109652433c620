package org.upstate.core.design;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The sequences in which levels, numbered from 0, can be given. Stored allocations rely on the order of this list. */
final class Orders {
    private Orders() {}

    static List<List<Integer>> of(Design.Order order, int levels) {
        return switch (order) {
            case ONE -> IntStream.range(0, levels).mapToObj(List::of).toList();
            case ALL_ORDERS -> permutations(List.of(), levels);
            case WILLIAMS -> williams(levels);
        };
    }

    private static List<List<Integer>> permutations(List<Integer> start, int levels) {
        if (start.size() == levels) {
            return List.of(start);
        }
        List<List<Integer>> all = new ArrayList<>();
        for (int level = 0; level < levels; level++) {
            if (!start.contains(level)) {
                List<Integer> longer = new ArrayList<>(start);
                longer.add(level);
                all.addAll(permutations(longer, levels));
            }
        }
        return all;
    }

    /** Shifts of 0, 1, n−1, 2, n−2, …; an odd number of levels also needs each row backwards. */
    private static List<List<Integer>> williams(int levels) {
        List<List<Integer>> rows = new ArrayList<>();
        for (int shift = 0; shift < levels; shift++) {
            List<Integer> row = new ArrayList<>();
            for (int place = 0; place < levels; place++) {
                row.add((shift + (place % 2 == 1 ? (place + 1) / 2 : levels - place / 2)) % levels);
            }
            rows.add(row);
            if (levels % 2 == 1 && levels > 1) {
                List<Integer> backwards = new ArrayList<>(row);
                Collections.reverse(backwards);
                rows.add(backwards);
            }
        }
        return rows;
    }
}
