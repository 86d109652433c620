package org.upstate.server.quality;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One value, of a night or a visit, or of a pool of nights.
 *
 * @param bed null for a pool, and for a visit that takes none
 */
record Point(Indicator indicator, String site, @Nullable String bed, LocalDate day, double value, boolean pooled) {
    static double[] values(List<Point> points) {
        return points.stream().mapToDouble(Point::value).toArray();
    }

    /** A bed's name is unique only within its site. */
    String place(boolean byBed) {
        return byBed ? site + ", " + bed : site;
    }

    /** Each site's or each bed's points, in order of time. */
    static Map<String, List<Point>> byPlace(List<Point> points, boolean byBed) {
        return points.stream()
                .filter(point -> !byBed || point.bed != null)
                .sorted(Comparator.comparing(Point::day))
                .collect(Collectors.groupingBy(point -> point.place(byBed), TreeMap::new, Collectors.toList()));
    }
}
