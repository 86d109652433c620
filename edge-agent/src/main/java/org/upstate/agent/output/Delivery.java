package org.upstate.agent.output;

import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.stimulus.Stimulus;

/** An output's last question before a stimulus starts, and its one report on each. No call may block. */
public interface Delivery {
    /** Why nothing may start at this moment; null if it may. */
    @Nullable
    Reason objection();

    /** Nothing can hold it back any more: it leaves this computer at this time. */
    default void committed(Stimulus stimulus, long nanos) {}

    /** It started, this long after its planned time. */
    void started(Stimulus stimulus, double lateS);

    void dropped(Stimulus stimulus, Reason reason);
}
