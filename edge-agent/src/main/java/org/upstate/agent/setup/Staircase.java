package org.upstate.agent.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One down, one up: it settles where a sound is heard half of the time. */
final class Staircase {
    /** The step after so many reversals. */
    private static final double[] STEPS_DB = {8, 4, 2};

    private static final int REVERSALS = 6;
    private static final int AVERAGED = 4;
    private static final int MOST_AT_A_LIMIT = 3;

    private final double ceilingDb;
    private final List<Double> reversalsDb = new ArrayList<>();
    private double levelDb;
    private @Nullable Boolean heardLast;
    private int atLimit;

    Staircase(double startDb, double ceilingDb) {
        this.ceilingDb = ceilingDb;
        levelDb = Math.min(startDb, ceilingDb);
    }

    double levelDb() {
        return levelDb;
    }

    void answer(boolean heard) {
        if (heardLast != null && heard != heardLast) {
            reversalsDb.add(levelDb);
        }
        heardLast = heard;
        double stepDb = STEPS_DB[Math.min(reversalsDb.size(), STEPS_DB.length - 1)];
        double nextDb = Math.max(0, Math.min(ceilingDb, heard ? levelDb - stepDb : levelDb + stepDb));
        atLimit = nextDb == levelDb ? atLimit + 1 : 0;
        levelDb = nextDb;
    }

    boolean isOver() {
        return reversalsDb.size() >= REVERSALS || atLimit >= MOST_AT_A_LIMIT;
    }

    /** Empty when the sound was always heard at 0 dB or never at the ceiling, which says more of the equipment. */
    OptionalDouble thresholdDb() {
        return reversalsDb.size() < REVERSALS
                ? OptionalDouble.empty()
                : reversalsDb.stream()
                        .skip(REVERSALS - AVERAGED)
                        .mapToDouble(db -> db)
                        .average();
    }
}
