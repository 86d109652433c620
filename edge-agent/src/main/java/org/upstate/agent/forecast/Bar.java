package org.upstate.agent.forecast;

/**
 * The merit that a wave needs. Each wave that clears the bar raises it and time lowers it, so it settles where a
 * sleeper gets a steady number of cues: more if the waves are easy to forecast, but never few.
 */
final class Bar {
    private static final double USUAL_PER_MINUTE = 7.2;
    private static final double FEWEST_PER_MINUTE = 4;
    private static final double MOST_PER_MINUTE = 10;
    private static final double LOWEST = 0.4;

    private final double usualHeight;
    private double relative = 1;
    private double sleptS;

    Bar(double horizonS) {
        usualHeight = 0.8 + 2.3 * StrictMath.exp(-horizonS / 0.125);
    }

    /** Nothing at selectivity 0, and the settled height at 0.5. */
    double height(double selectivity) {
        return usualHeight * relative * Math.sqrt(2 * selectivity);
    }

    void cleared() {
        relative *= 1 + step();
    }

    void slept(double durationS) {
        sleptS += durationS;
        double perMinute =
                Math.max(FEWEST_PER_MINUTE, Math.min(MOST_PER_MINUTE, USUAL_PER_MINUTE * relative * relative));
        relative = Math.max(LOWEST, relative * (1 - step() * perMinute * durationS / 60));
    }

    /** Large while the sleeper is new, then small, so that the best waves of a whole cycle are taken. */
    private double step() {
        return 0.003 + 0.02 / (1 + sleptS / 120);
    }
}
