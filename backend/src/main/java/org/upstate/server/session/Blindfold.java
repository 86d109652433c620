package org.upstate.server.session;

import java.util.ArrayList;
import java.util.List;
import org.upstate.core.link.Message;
import org.upstate.core.recording.Event;

/**
 * What a blinded viewer is not shown of a running night: the EEG near any stimulus, and the waves detected in it. Both
 * would tell a heard cue or a real current from sham.
 */
final class Blindfold {
    static final List<String> DETECTIONS = List.of(Event.SPINDLE, Event.SLOW_WAVE);

    /** Longer than any evoked response, and than an amplifier's recovery from current. */
    private static final double QUIET_S = 30;

    private static final int MOST_HELD = 50;

    private final List<Message.Trace> held = new ArrayList<>();
    private double hiddenUntilS = Double.NEGATIVE_INFINITY;
    private int stimuli;

    /** The batch without its detections, numbered as if there had never been any. */
    static Message.Events hide(Message.Events batch, long earlierDetections) {
        return new Message.Events(
                batch.firstSequence() - earlierDetections,
                batch.events().stream()
                        .filter(event -> !DETECTIONS.contains(event.type()))
                        .toList());
    }

    /** What may be shown now. A trace waits for the status that follows it, which says whether a stimulus may lie in it. */
    List<Message> pass(Message message) {
        if (message instanceof Message.Trace trace) {
            if (held.size() < MOST_HELD) {
                held.add(trace);
            }
            return List.of();
        }
        List<Message> shown = new ArrayList<>();
        if (message instanceof Message.Events batch) {
            batch.events().stream()
                    .filter(event -> event.type().equals(Event.BURST))
                    .forEach(burst -> hideAfter(burst.onsetS() + burst.durationS()));
        } else if (message instanceof Message.Status status) {
            String closed = status.closedBecause();
            if (closed == null || closed.equals("blanking") || status.stimuli() != stimuli) {
                hideAfter(status.timeS());
            }
            stimuli = status.stimuli();
            held.stream().filter(trace -> trace.startS() >= hiddenUntilS).forEach(shown::add);
            held.clear();
        }
        shown.add(message);
        return shown;
    }

    private void hideAfter(double timeS) {
        hiddenUntilS = Math.max(hiddenUntilS, timeS + QUIET_S);
    }
}
