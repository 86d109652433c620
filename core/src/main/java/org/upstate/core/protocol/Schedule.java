package org.upstate.core.protocol;

import static org.upstate.core.protocol.Unit.SECONDS;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How the conditions share the night.
 *
 * @param spacingS the least time from one onset to the next
 * @param takeTurns whether all items form one shuffled round, so that only the next item's condition may fire
 * @param blocks repeated in order; empty when every condition runs all the time
 */
public record Schedule(
        double spacingS,
        boolean takeTurns,
        List<Block> blocks,
        @Nullable Balance balance) {
    /** A stretch of open gate given to one condition, or to rest when that is null. */
    public record Block(@Nullable String condition, double durationS) {
        static Block read(Section section, Set<String> conditions) {
            return section.has("rest")
                    ? new Block(null, section.quantity("rest", SECONDS, 1, Protocol.DAY_S))
                    : new Block(
                            section.reference("condition", conditions),
                            section.quantity("for", SECONDS, 1, Protocol.DAY_S));
        }
    }

    /** One condition is held while it has more confirmed stimuli than another. */
    public record Balance(String hold, String whileAheadOf) {
        static Balance read(Section section, Set<String> conditions) {
            Balance balance =
                    new Balance(section.reference("hold", conditions), section.reference("while_ahead_of", conditions));
            if (balance.hold.equals(balance.whileAheadOf)) {
                throw section.mistake("while_ahead_of", "must name another condition than hold");
            }
            return balance;
        }
    }

    static Schedule read(Section section, Set<String> conditions) {
        Schedule schedule = new Schedule(
                section.quantity("spacing", SECONDS, 0.25, 3600, 2.5),
                section.flag("take_turns", false),
                section.sections("blocks").stream()
                        .map(block -> Block.read(block, conditions))
                        .toList(),
                section.has("balance") ? Balance.read(section.section("balance"), conditions) : null);
        if (schedule.takeTurns && (!schedule.blocks.isEmpty() || schedule.balance != null)) {
            throw section.mistake("take_turns", "cannot be combined with blocks or balance");
        }
        return schedule;
    }
}
