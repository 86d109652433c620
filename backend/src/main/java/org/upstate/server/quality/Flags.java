package org.upstate.server.quality;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.upstate.core.stats.Samples;
import org.upstate.core.stats.TTest;
import org.upstate.core.stats.Tail;

/** Finds the sites and beds that drift or stand apart: by enough to matter, and by more than their nights vary. */
final class Flags {
    private static final double ALPHA = 0.002;
    private static final int LEAST_NIGHTS = 3;
    private static final int LATEST_NIGHTS = 5;
    private static final int LEAST_POOLS = 2;

    enum Sign {
        DRIFTS,
        STANDS_APART
    }

    /** The place is a site, or a site and its bed. */
    record QualityFlag(String place, Indicator indicator, Sign sign, String sentence) {}

    private record Gap(String place, double value, double usual) {}

    private Flags() {}

    /** Of one indicator's points. A bed is compared with its site's other beds, and a site's only bed is the site. */
    static List<QualityFlag> of(Indicator indicator, List<Point> points) {
        Map<String, List<Point>> sites = Point.byPlace(points, false);
        List<QualityFlag> flags = among(indicator, sites, "at the other sites");
        for (List<Point> site : sites.values()) {
            Map<String, List<Point>> beds = Point.byPlace(site, true);
            if (beds.size() > 1) {
                flags.addAll(among(indicator, beds, "in the site's other beds"));
            }
        }
        return flags;
    }

    private static List<QualityFlag> among(Indicator indicator, Map<String, List<Point>> places, String others) {
        List<QualityFlag> flags = new ArrayList<>();
        places.forEach((place, points) -> {
            int split =
                    points.size() - Math.min(points.get(0).pooled() ? LEAST_POOLS : LATEST_NIGHTS, points.size() / 2);
            gap(indicator, place, points.subList(split, points.size()), points.subList(0, split))
                    .ifPresent(
                            gap -> flags.add(flag(indicator, gap, Sign.DRIFTS, " is drifting. ", " lately", "before")));
        });
        // The farthest goes first and is then set aside, or it would make the sound ones look odd too.
        Map<String, List<Point>> left = new TreeMap<>(places);
        for (Optional<Gap> gap = farthest(indicator, left); gap.isPresent(); gap = farthest(indicator, left)) {
            flags.add(flag(indicator, gap.get(), Sign.STANDS_APART, " stands apart. ", "", others));
            left.remove(gap.get().place());
        }
        return flags;
    }

    private static Optional<Gap> farthest(Indicator indicator, Map<String, List<Point>> places) {
        return places.entrySet().stream()
                .flatMap(one -> gap(
                        indicator,
                        one.getKey(),
                        one.getValue(),
                        places.entrySet().stream()
                                .filter(other -> !other.getKey().equals(one.getKey()))
                                .flatMap(other -> other.getValue().stream())
                                .toList())
                        .stream())
                .max(Comparator.comparingDouble((Gap gap) -> Math.abs(gap.value - gap.usual))
                        .thenComparingDouble(gap -> indicator.badness(gap.value)));
    }

    private static Optional<Gap> gap(Indicator indicator, String place, List<Point> these, List<Point> those) {
        if (!enough(these) || !enough(those)) {
            return Optional.empty();
        }
        double[] first = Point.values(these);
        double[] second = Point.values(those);
        Gap gap = new Gap(place, indicator.centre(first), indicator.centre(second));
        boolean steady = Samples.sd(first) + Samples.sd(second) < 1e-6;
        return Optional.of(gap)
                .filter(it -> indicator.matters(it.value, it.usual)
                        && (steady
                                || TTest.student(first, second, Tail.TWO_SIDED).p() < ALPHA));
    }

    private static boolean enough(List<Point> points) {
        return points.size() >= (points.stream().allMatch(Point::pooled) ? LEAST_POOLS : LEAST_NIGHTS);
    }

    private static QualityFlag flag(
            Indicator indicator, Gap gap, Sign sign, String verdict, String when, String where) {
        return new QualityFlag(
                gap.place,
                indicator,
                sign,
                gap.place + verdict + indicator.label + ": " + indicator.text(gap.value) + when + ", against "
                        + indicator.text(gap.usual) + " " + where + ".");
    }
}
