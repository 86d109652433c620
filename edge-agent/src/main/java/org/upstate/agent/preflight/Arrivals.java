package org.upstate.agent.preflight;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.upstate.core.signal.SampleBlock;

/**
 * When a stretch of samples arrived. A line along the earliest arrivals gives the true rate, and the distance from it
 * how long samples wait.
 */
public final class Arrivals {
    private record Arrival(long firstSample, long lastSample, double timeS) {}

    private final double rateHz;
    private final List<Arrival> all = new ArrayList<>();
    private long originNanos;
    private long lostSamples;

    public Arrivals(double rateHz) {
        this.rateHz = rateHz;
    }

    public void take(SampleBlock block, long arrivalNanos) {
        if (all.isEmpty()) {
            originNanos = arrivalNanos;
        } else {
            lostSamples += block.firstSample() - all.get(all.size() - 1).lastSample() - 1;
        }
        all.add(new Arrival(
                block.firstSample(), block.firstSample() + block.frames() - 1, (arrivalNanos - originNanos) / 1e9));
    }

    /** Whether so few samples came that nothing can be said. */
    public boolean tooFew() {
        return all.size() < 6 || all.get(all.size() - 1).timeS() < 0.5;
    }

    public long lostSamples() {
        return lostSamples;
    }

    public double measuredHz() {
        Arrival first = all.get(0);
        Arrival last = all.get(all.size() - 1);
        double hz = (last.lastSample() - first.lastSample()) / (last.timeS() - first.timeS());
        for (int pass = 0; pass < 2; pass++) {
            first = earliest(all.subList(0, all.size() / 3), hz);
            last = earliest(all.subList(all.size() * 2 / 3, all.size()), hz);
            hz = (last.lastSample() - first.lastSample()) / (last.timeS() - first.timeS());
        }
        return hz;
    }

    /** How long the oldest sample of a block waits at most, for this share of the blocks. */
    public double waitS(double share) {
        double hz = measuredHz();
        Arrival earliest = earliest(all, hz);
        double[] waitsS = all.stream()
                .mapToDouble(arrival ->
                        arrival.timeS() - earliest.timeS() - (arrival.firstSample() - earliest.lastSample()) / hz)
                .sorted()
                .toArray();
        return waitsS[(int) (share * (waitsS.length - 1))];
    }

    /** The samples' own time at this moment, by the earliest arrivals of the seconds around it, as a night's clock goes. */
    public double sampleSAt(long nanos) {
        double timeS = (nanos - originNanos) / 1e9;
        double hz = measuredHz();
        List<Arrival> near = all.stream()
                .filter(arrival -> Math.abs(arrival.timeS() - timeS) < 5)
                .toList();
        Arrival earliest = earliest(near.isEmpty() ? all : near, hz);
        return (earliest.lastSample() + (timeS - earliest.timeS()) * hz) / rateHz;
    }

    private static Arrival earliest(List<Arrival> among, double hz) {
        return Collections.min(
                among, Comparator.comparingDouble(arrival -> arrival.timeS() - arrival.lastSample() / hz));
    }
}
