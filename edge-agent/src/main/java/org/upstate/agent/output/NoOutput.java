package org.upstate.agent.output;

import java.util.ArrayDeque;
import java.util.Queue;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.stimulus.Stimulus;

/** Holds each stimulus until the samples reach its onset, and then only reports it. The loop's thread uses it. */
public final class NoOutput {
    private final Delivery delivery;
    private final Queue<Stimulus> waiting = new ArrayDeque<>();

    public NoOutput(Delivery delivery) {
        this.delivery = delivery;
    }

    public void schedule(Stimulus stimulus) {
        waiting.add(stimulus);
    }

    public void advance(double timeS) {
        while (!waiting.isEmpty() && waiting.element().event().plannedS() <= timeS) {
            Reason objection = delivery.objection();
            if (objection == null) {
                delivery.committed(waiting.element(), System.nanoTime());
                delivery.started(waiting.remove(), 0);
            } else {
                delivery.dropped(waiting.remove(), objection);
            }
        }
    }

    public void cancel(Reason reason) {
        while (!waiting.isEmpty()) {
            delivery.dropped(waiting.remove(), reason);
        }
    }
}
