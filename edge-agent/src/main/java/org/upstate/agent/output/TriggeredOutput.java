package org.upstate.agent.output;

import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.marker.MarkerOutlet;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.recording.Event;

/** A device that makes the stimulus itself when a marker tells it to: a presentation computer, or a stimulator. */
public final class TriggeredOutput implements Output {
    private final MarkerOutlet outlet;
    private final long delayNanos;
    private final ToIntFunction<Event> codes;
    private final Delivery delivery;
    private volatile long busyUntilNanos = System.nanoTime();
    private volatile Reason cancelled = Reason.STOPPED;
    private volatile @Nullable String fault;

    /** @param delayS from the scalp to the computer and from the marker to the stimulus, together */
    public TriggeredOutput(MarkerOutlet outlet, double delayS, ToIntFunction<Event> codes, Delivery delivery) {
        this.outlet = outlet;
        this.delayNanos = Math.round(delayS * 1e9);
        this.codes = codes;
        this.delivery = delivery;
    }

    @Override
    public void schedule(Stimulus stimulus, long onsetNanos) {
        long dueNanos = onsetNanos - delayNanos;
        Reason objection = objection(dueNanos);
        if (objection != null) {
            delivery.dropped(stimulus, objection);
            return;
        }
        Event event = stimulus.event();
        var unused = outlet.send(
                        codes.applyAsInt(event), Objects.requireNonNullElse(event.item(), event.type()), dueNanos)
                .thenAccept(outcome -> report(stimulus, dueNanos, outcome));
    }

    @Override
    public void cancel(Reason reason) {
        cancelled = reason;
        outlet.cancel();
    }

    @Override
    public @Nullable String fault(long nowNanos) {
        return fault;
    }

    @Override
    public @Nullable String trouble() {
        return outlet.trouble();
    }

    @Override
    public void close() {
        cancelled = Reason.STOPPED;
        outlet.close();
    }

    private @Nullable Reason objection(long dueNanos) {
        // A pause cannot stop a stimulator's own programme, so the loop may think a burst over that is not.
        Reason objection = dueNanos - busyUntilNanos < 0 ? Reason.SPACING : delivery.objection();
        return System.nanoTime() - dueNanos > 0 ? Reason.LATE : objection;
    }

    private void report(Stimulus stimulus, long dueNanos, MarkerOutlet.Outcome outcome) {
        boolean current = stimulus instanceof Stimulus.Burst;
        switch (outcome.fate()) {
            case SENT -> {
                if (current) {
                    busyUntilNanos =
                            outcome.nanos() + Math.round(stimulus.event().durationS() * 1e9);
                }
                delivery.committed(stimulus, outcome.nanos());
                delivery.started(stimulus, (outcome.nanos() - dueNanos) / 1e9);
            }
            case LATE -> delivery.dropped(stimulus, Reason.LATE);
            case CANCELLED -> delivery.dropped(stimulus, cancelled);
            case FAILED -> {
                // The pulse may have left after all, so the dose is no longer known.
                if (current) {
                    fault = "the stimulator's trigger failed: " + outcome.cause();
                }
                delivery.dropped(stimulus, Reason.FAULT);
            }
        }
    }
}
