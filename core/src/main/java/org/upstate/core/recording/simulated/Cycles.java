package org.upstate.core.recording.simulated;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;

/** The order of the stages. The first cycle takes under an hour; in later ones deep sleep gives way to REM. */
final class Cycles {
    private static final double EPOCH_S = 30;
    private static final int CYCLES_IN_A_NIGHT = 6;

    private record Bout(Stage stage, double durationS) {}

    private final SplittableRandom random;
    private final Deque<Bout> coming = new ArrayDeque<>();
    private final List<Hypnogram.Span> past = new ArrayList<>();
    private int cycle;
    private Stage stage;
    private double sinceS;
    private double untilS;

    Cycles(Stage start, SplittableRandom random) {
        this.random = random;
        plan();
        while (coming.getFirst().stage() != start) {
            coming.removeFirst();
        }
        stage = start;
        untilS = coming.removeFirst().durationS();
    }

    Stage at(double timeS) {
        if (timeS >= untilS) {
            if (coming.isEmpty()) {
                plan();
            }
            Bout next = coming.removeFirst();
            if (next.stage() != stage) {
                past.add(new Hypnogram.Span(sinceS, untilS - sinceS, stage));
                sinceS = untilS;
                stage = next.stage();
            }
            untilS += next.durationS();
        }
        return stage;
    }

    /** Wakes the sleeper at the next whole second, to drift back to the present stage over some minutes. */
    void wake(double timeS) {
        if (stage == Stage.W || (!coming.isEmpty() && coming.getFirst().stage() == Stage.W && untilS - timeS <= 1)) {
            return;
        }
        double wakesS = Math.min(untilS, Math.floor(timeS) + 1);
        coming.addFirst(new Bout(stage, Math.max(1, Math.ceil((untilS - wakesS) / EPOCH_S)) * EPOCH_S));
        coming.addFirst(bout(Stage.N2, 2));
        coming.addFirst(bout(Stage.N1, 1));
        // Wake lasts to an epoch's end, so that later stages keep to the grid.
        coming.addFirst(new Bout(Stage.W, bout(Stage.W, 2).durationS() + EPOCH_S - wakesS % EPOCH_S));
        untilS = wakesS;
    }

    Hypnogram until(double timeS) {
        List<Hypnogram.Span> spans = new ArrayList<>(past);
        spans.add(new Hypnogram.Span(sinceS, Math.max(0, timeS - sinceS), stage));
        return new Hypnogram(spans.stream().filter(span -> span.durationS() > 0).toList());
    }

    private void plan() {
        int later = cycle++ % CYCLES_IN_A_NIGHT;
        boolean first = later == 0;
        coming.add(bout(Stage.W, first ? 4 : 1));
        coming.add(bout(Stage.N1, first ? 3 : 2));
        coming.add(bout(Stage.N2, first ? 11 : 20 + 3 * later));
        if (later < 4) {
            coming.add(bout(Stage.N3, first ? 24 : 42 - 11 * later));
        }
        coming.add(bout(Stage.N2, first ? 4 : 14 + 3 * later));
        coming.add(bout(Stage.R, first ? 10 : 14 + 3 * later));
    }

    private Bout bout(Stage of, double minutes) {
        return new Bout(of, Math.max(1, Math.round(minutes * 60 * random.nextDouble(0.85, 1.15) / EPOCH_S)) * EPOCH_S);
    }
}
