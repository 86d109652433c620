package org.upstate.agent.loop;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.upstate.core.protocol.Condition;
import org.upstate.core.protocol.Sound;

/** Which item a condition plays next, and whether it has any left. A round of current is one burst. */
final class Rounds {
    private final Condition condition;
    private final List<Sound> items;
    private final Deck deck;
    private final Map<String, Integer> played = new HashMap<>();
    private final ArrayDeque<Sound> owed = new ArrayDeque<>();
    private int roundsDone;
    private boolean spent;

    Rounds(Condition condition, Random random) {
        this.condition = condition;
        this.items = condition.items();
        this.deck = new Deck(Math.max(1, items.size()), condition.shuffled() ? random : null);
    }

    boolean finished() {
        return spent && owed.isEmpty();
    }

    Sound next() {
        return owed.isEmpty() ? items.get(deck.top()) : owed.getFirst();
    }

    /** Counts the next item as played; true when that ends a round. */
    boolean advance() {
        if (owed.pollFirst() != null) {
            return false;
        }
        if (!items.isEmpty()) {
            played.merge(next().name(), 1, Integer::sum);
        }
        spent = condition.trigger() instanceof Condition.Once
                || (!items.isEmpty() && items.stream().allMatch(this::usedUp));
        boolean ended = step();
        return skipUsedUp() || ended;
    }

    /** Counts what an earlier run played, whatever this one's shuffle would have dealt. */
    void recall(@Nullable String item) {
        if (spent) {
            return;
        }
        IntPredicate fits = index -> item == null || items.get(index).name().equals(item);
        if (condition.restartsRound() && !fits.test(deck.top())) {
            rewind();
        }
        if (deck.lift(fits)) {
            advance();
        } else {
            played.merge(String.valueOf(item), 1, Integer::sum);
        }
    }

    /** Begins the round again; false when it had not begun. */
    boolean rewind() {
        boolean moved = !spent && deck.rewind();
        if (moved) {
            skipUsedUp();
        }
        return moved;
    }

    /** An item that the output dropped comes up again, unless that would break a fixed order. */
    void owe(String name) {
        if (condition.shuffled()) {
            items.stream()
                    .filter(sound -> sound.name().equals(name))
                    .findFirst()
                    .ifPresent(owed::addLast);
        }
    }

    private boolean skipUsedUp() {
        boolean ended = false;
        while (!spent && !items.isEmpty() && usedUp(items.get(deck.top()))) {
            ended |= step();
        }
        return ended;
    }

    private boolean step() {
        boolean ended = deck.advance();
        spent |= ended && ++roundsDone >= condition.rounds();
        return ended;
    }

    private boolean usedUp(Sound sound) {
        return played.getOrDefault(sound.name(), 0) >= sound.mostCues();
    }
}
