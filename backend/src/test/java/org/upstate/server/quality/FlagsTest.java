package org.upstate.server.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FlagsTest {
    private static final LocalDate START = LocalDate.of(2026, 1, 5);

    private final Random random = new Random(3);
    private final List<Point> points = new ArrayList<>();

    private void nights(String site, String bed, int from, int to, double meanMs, double sdMs) {
        for (int day = from; day < to; day++) {
            points.add(new Point(
                    Indicator.LATENCY, site, bed, START.plusDays(day), meanMs + sdMs * random.nextGaussian(), false));
        }
    }

    private List<String> flags() {
        return Flags.of(Indicator.LATENCY, points).stream()
                .map(flag -> flag.place() + " " + flag.sign())
                .toList();
    }

    @Test
    void onlyTheOddSiteStandsApart() {
        nights("A", "1", 0, 30, 50, 2);
        nights("B", "1", 0, 30, 50, 2);
        nights("C", "1", 0, 40, 90, 2);
        assertThat(flags()).containsExactly("C STANDS_APART");
    }

    @Test
    void aBedThatSlipsIsFlaggedWithItsFigures() {
        nights("A", "1", 0, 20, 50, 0);
        nights("A", "2", 0, 10, 50, 0);
        nights("A", "2", 10, 14, 80, 0);
        assertThat(Flags.of(Indicator.LATENCY, points))
                .extracting(Flags.QualityFlag::sentence)
                .containsExactly("A, 2 is drifting. Latency: 80 ms lately, against 50 ms before.");
        assertThat(Trends.of(points, true).figures().get(0).series().get(1).values())
                .containsExactly(50.0, 50.0, 50.0, 50.0, 50.0, 80.0, 80.0, null, null, null);
    }

    @Test
    void oneBadNightOrATrivialDifferenceIsNot() {
        nights("A", "1", 0, 10, 50, 0);
        nights("A", "1", 10, 11, 500, 0);
        nights("B", "1", 0, 10, 53, 0);
        assertThat(flags()).isEmpty();
    }

    @Test
    void noisyButSoundStudiesAreSeldomFlagged() {
        int flagged = 0;
        for (int study = 0; study < 200; study++) {
            points.clear();
            List.of("A", "B", "C").forEach(site -> List.of("1", "2").forEach(bed -> nights(site, bed, 0, 10, 100, 25)));
            flagged += flags().isEmpty() ? 0 : 1;
        }
        assertThat(flagged).isLessThan(10);
    }

    @Test
    void aPoolNeedsSixPeopleHoweverManyNightsTheySleep() {
        List<Pools.Night> nights = IntStream.range(0, 11)
                .mapToObj(i -> new Pools.Night(
                        new UUID(0, i / 2), START, Map.of(Indicator.PHASE_BIAS, i % 2 == 0 ? 170.0 : -170.0)))
                .toList();
        assertThat(Pools.of("A", Indicator.PHASE_BIAS, nights.subList(0, 10))).isEmpty();
        assertThat(Pools.of("A", Indicator.PHASE_BIAS, nights))
                .extracting(Point::value)
                .containsExactly(179.0);
    }
}
