package org.upstate.agent.loop;

import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.upstate.core.protocol.Schedule;
import org.upstate.core.recording.Event;
import org.upstate.core.signal.CausalResampler;

/** Which conditions may fire now: those of the present block, or the one whose item is next. */
final class Turns {
    private final Schedule.Block[] blocks;
    private final Lane[] slots;
    private final @Nullable Deck deck;
    private final LoopListener listener;
    private int block = -1;
    private long samplesLeft;

    Turns(Schedule schedule, Lane[] lanes, Random random, LoopListener listener) {
        this.blocks = schedule.blocks().toArray(Schedule.Block[]::new);
        this.slots = Arrays.stream(lanes)
                .flatMap(lane ->
                        Collections.nCopies(Math.max(1, lane.condition().items().size()), lane).stream())
                .toArray(Lane[]::new);
        this.deck = schedule.takeTurns() && slots.length > 0 ? new Deck(slots.length, random) : null;
        this.listener = listener;
    }

    /** Counts one sample of stable sleep. Blocks stand still while the sleeper is out of it. */
    void spend(double nowS) {
        if (blocks.length == 0 || samplesLeft-- > 0) {
            return;
        }
        block = (block + 1) % blocks.length;
        samplesLeft = Math.round(blocks[block].durationS() * CausalResampler.RATE_HZ) - 1;
        String condition = blocks[block].condition();
        listener.event(Event.at(Event.BLOCK, nowS, condition == null ? "rest" : condition, null));
    }

    /** Counts a block of an earlier run, which began this long before that run's end. */
    void recallBlock(double agoS) {
        block = (block + 1) % blocks.length;
        samplesLeft = Math.max(0, Math.round((blocks[block].durationS() - agoS) * CausalResampler.RATE_HZ));
    }

    /** Counts a turn of an earlier run. */
    void recall(Lane lane) {
        if (deck != null
                && (deck.lift(slot -> slots[slot].name().equals(lane.name()))
                        || slots[deck.top()].rounds().finished())) {
            pass();
        }
    }

    boolean allows(Lane lane) {
        if (deck != null) {
            return slots[deck.top()].name().equals(lane.name());
        }
        return blocks.length == 0 || (block >= 0 && lane.name().equals(blocks[block].condition()));
    }

    /** Passes the turn on, after a stimulus. Some condition must have items left. */
    void pass() {
        if (deck != null) {
            do {
                deck.advance();
            } while (slots[deck.top()].rounds().finished());
        }
    }
}
