package org.upstate.server.quality;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.upstate.core.signal.CircularMean;
import org.upstate.core.stats.Samples;

/**
 * What a blinded viewer gets of measures that could betray an arm: means of closed pools of a site's nights. Pools do not
 * overlap or grow, since two means that differ by one night would give that night away. No arm is read to form them.
 */
final class Pools {
    static final int LEAST_PARTICIPANTS = 6;

    /** An analysed night. */
    record Night(UUID participant, LocalDate day, Map<Indicator, Double> values) {}

    private Pools() {}

    /** @param nights in the order in which they were first analysed */
    static List<Point> of(String site, Indicator indicator, List<Night> nights) {
        List<Point> points = new ArrayList<>();
        List<Night> pool = new ArrayList<>();
        for (Night night : nights) {
            if (night.values.containsKey(indicator)) {
                pool.add(night);
            }
            if (pool.stream().map(Night::participant).distinct().count() == LEAST_PARTICIPANTS) {
                double[] values = pool.stream()
                        .mapToDouble(each -> each.values.getOrDefault(indicator, 0.0))
                        .toArray();
                double mean = indicator == Indicator.PHASE_BIAS
                        ? CircularMean.of(values).directionDeg()
                        : Samples.mean(values);
                LocalDate last = Collections.max(pool.stream().map(Night::day).toList());
                points.add(new Point(indicator, site, null, last, Math.rint(mean), true));
                pool.clear();
            }
        }
        return points;
    }
}
