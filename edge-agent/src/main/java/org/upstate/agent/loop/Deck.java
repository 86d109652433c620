package org.upstate.agent.loop;

import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Deals the numbers below its size in rounds: in order, or shuffled with no repeat from one round into the next. */
final class Deck {
    private final int[] order;
    private final @Nullable Random random;
    private int place;

    Deck(int size, @Nullable Random random) {
        this.order = IntStream.range(0, size).toArray();
        this.random = random;
        shuffle(-1);
    }

    int top() {
        return order[place];
    }

    /** Moves on; true when that ends a round. */
    boolean advance() {
        if (++place < order.length) {
            return false;
        }
        place = 0;
        shuffle(order[order.length - 1]);
        return true;
    }

    /** Brings the first card that fits to the top, if the round has one left: by a swap if shuffled, else by skipping. */
    boolean lift(IntPredicate fits) {
        for (int at = place; at < order.length; at++) {
            int card = order[at];
            if (fits.test(card)) {
                if (random == null) {
                    place = at;
                } else {
                    order[at] = order[place];
                    order[place] = card;
                }
                return true;
            }
        }
        return false;
    }

    /** Goes back to the round's start; false when it was there. */
    boolean rewind() {
        boolean moved = place > 0;
        place = 0;
        return moved;
    }

    private void shuffle(int notFirst) {
        if (random == null || order.length < 2) {
            return;
        }
        do {
            for (int i = order.length - 1; i > 0; i--) {
                int other = random.nextInt(i + 1);
                int held = order[i];
                order[i] = order[other];
                order[other] = held;
            }
        } while (order[0] == notFirst);
    }
}
