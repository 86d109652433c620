package org.upstate.core.stats;

import java.util.List;

/**
 * The points of a map, and which touch. A point's index runs through columns fastest, then rows, then channels. Points
 * touch along a row or a column, and across neighbouring channels, but never diagonally.
 *
 * @param neighbours for each channel, those beside it
 * @param rows such as frequencies; 1 for a course over time
 * @param columns such as times
 */
public record Lattice(List<List<Integer>> neighbours, int rows, int columns) {
    public Lattice {
        for (int channel = 0; channel < neighbours.size(); channel++) {
            for (int other : neighbours.get(channel)) {
                if (!neighbours.get(other).contains(channel)) {
                    throw new IllegalArgumentException(
                            "Channel " + other + " is beside " + channel + ", but not the reverse");
                }
            }
        }
    }

    /** One channel's. */
    public static Lattice of(int rows, int columns) {
        return new Lattice(List.of(List.of()), rows, columns);
    }

    public int size() {
        return neighbours.size() * rows * columns;
    }
}
