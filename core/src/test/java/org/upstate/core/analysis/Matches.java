package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.List;
import org.upstate.core.recording.Event;

/** Pairs found events with true ones, one to one, where they share a fifth of their union. */
record Matches(int hits, int found, int wanted) {
    static Matches ofSpindles(List<Spindle> found, List<Event> truth) {
        return of(
                found.stream()
                        .map(one -> Event.span("", one.onsetS(), one.durationS(), 0))
                        .toList(),
                truth);
    }

    static Matches ofSlowWaves(List<SlowWave> found, List<Event> truth) {
        return of(
                found.stream()
                        .map(one -> Event.span("", one.onsetS(), one.durationS(), 0))
                        .toList(),
                truth);
    }

    private static Matches of(List<Event> found, List<Event> truth) {
        List<Event> left = new ArrayList<>(truth);
        for (Event one : found) {
            left.stream().filter(other -> overlap(one, other)).findFirst().ifPresent(left::remove);
        }
        return new Matches(truth.size() - left.size(), found.size(), truth.size());
    }

    private static boolean overlap(Event a, Event b) {
        double endA = a.onsetS() + a.durationS();
        double endB = b.onsetS() + b.durationS();
        return Math.min(endA, endB) - Math.max(a.onsetS(), b.onsetS())
                >= 0.2 * (Math.max(endA, endB) - Math.min(a.onsetS(), b.onsetS()));
    }

    double f1() {
        return 2.0 * hits / (found + wanted);
    }
}
