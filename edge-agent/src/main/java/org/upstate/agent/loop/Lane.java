package org.upstate.agent.loop;

import org.upstate.core.protocol.Condition;

/** A condition, with its state tonight. */
record Lane(Condition condition, Trigger trigger, Rounds rounds) {
    String name() {
        return condition.name();
    }
}
