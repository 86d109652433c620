package org.upstate.agent.forecast;

/**
 * The concentration that a forecast needs to become a cue. One height for everyone would give the smallest error, but
 * few cues to a sleeper with irregular waves. So the bar sinks quickly while the night is short of cues, and rises a
 * little while it has plenty.
 */
final class Bar {
    private static final double WANTED_PER_MINUTE = 6.8;
    /** The change in the logarithm of the height, for each cue a minute too few or too many. */
    private static final double SHORTFALL_GAIN = 0.55;

    private static final double SURPLUS_GAIN = 0.08;
    /** The night starts as if this much sleep had given the wanted rate. */
    private static final double PRIOR_MINUTES = 10;

    private static final double MEMORY_MINUTES = 120;
    /** Without slow waves it is better to stay silent than to cue at random. */
    private static final double LOWEST = 0.55;

    private final double usualHeight;
    private double height;
    private double cues;
    private double minutes;

    /** The usual height gives the wanted rate in the open recordings. Slopes get lower marks than peaks do. */
    Bar(double targetRad, double horizonS) {
        double steepness = StrictMath.pow(StrictMath.sin(targetRad), 2);
        usualHeight = (0.52 + 2.38 * StrictMath.exp(-horizonS / 0.14)) * (1 - 0.1 * steepness);
        height = usualHeight;
    }

    /** Nothing at selectivity 0, and the height that gives the wanted rate at 0.5. */
    double height(double selectivity) {
        return height * Math.sqrt(2 * selectivity);
    }

    void cleared() {
        cues++;
    }

    void slept(double durationS) {
        double kept = 1 - durationS / 60 / MEMORY_MINUTES;
        cues *= kept;
        minutes = minutes * kept + durationS / 60;
        double surplus = (cues - WANTED_PER_MINUTE * minutes) / (minutes + PRIOR_MINUTES);
        height =
                usualHeight * Math.max(LOWEST, StrictMath.exp(surplus * (surplus < 0 ? SHORTFALL_GAIN : SURPLUS_GAIN)));
    }
}
