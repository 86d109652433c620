package org.upstate.server.quality;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Section;

/** Sites or beds over time: a plot for each indicator, and a row for each place. */
record Trends(List<Figure> figures, List<PlaceRow> rows) {
    private static final int MOST_PERIODS = 10;
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH);
    private static final DateTimeFormatter DAY_AND_YEAR = DateTimeFormatter.ofPattern("d MMM uu", Locale.ENGLISH);

    /** A site or a bed over the whole study. An indicator that has no value has no entry. */
    record PlaceRow(String place, long recordings, Map<Indicator, Double> values) {}

    static Trends of(List<Point> points, boolean byBed) {
        Map<String, List<Point>> places = Point.byPlace(points, byBed);
        List<PlaceRow> rows = new ArrayList<>();
        places.forEach((place, own) -> {
            Map<Indicator, Double> values = new EnumMap<>(Indicator.class);
            own.stream()
                    .collect(Collectors.groupingBy(Point::indicator))
                    .forEach((indicator, some) -> values.put(indicator, indicator.centre(Point.values(some))));
            rows.add(new PlaceRow(
                    place,
                    own.stream()
                            .filter(point -> point.indicator() == Indicator.FAULTS)
                            .count(),
                    values));
        });
        return new Trends(
                Stream.of(Indicator.values())
                        .filter(indicator -> rows.stream().anyMatch(row -> row.values.containsKey(indicator)))
                        .map(indicator -> figure(indicator, places))
                        .toList(),
                rows);
    }

    /** Every plot has every place and period, so that colours and times agree between them. */
    private static Figure figure(Indicator indicator, Map<String, List<Point>> places) {
        LongSummaryStatistics days = places.values().stream()
                .flatMap(List::stream)
                .mapToLong(point -> point.day().toEpochDay())
                .summaryStatistics();
        long span = days.getMax() - days.getMin();
        long periodDays = span / MOST_PERIODS + 1;
        int periods = (int) (span / periodDays) + 1;
        List<Figure.Series> series = new ArrayList<>();
        places.forEach((place, points) -> {
            double[] values = new double[periods];
            Arrays.fill(values, Double.NaN);
            points.stream()
                    .filter(point -> point.indicator() == indicator)
                    .collect(Collectors.groupingBy(
                            point -> (int) ((point.day().toEpochDay() - days.getMin()) / periodDays)))
                    .forEach((period, some) ->
                            values[period] = Math.rint(100 * indicator.centre(Point.values(some))) / 100);
            series.add(Figure.Series.of(place, values));
        });
        List<String> starts = IntStream.range(0, periods)
                .mapToObj(period -> (span > 300 ? DAY_AND_YEAR : DAY)
                        .format(LocalDate.ofEpochDay(days.getMin() + period * periodDays)))
                .toList();
        boolean pooled = places.values().stream()
                .flatMap(List::stream)
                .anyMatch(point -> point.indicator() == indicator && point.pooled());
        return new Figure(
                indicator.name().toLowerCase(Locale.ROOT).replace('_', '-'),
                Section.SIGNAL,
                indicator.label,
                indicator.definition
                        + (pooled ? " Pooled over " + Pools.LEAST_PARTICIPANTS + " participants at a time." : ""),
                Figure.Kind.LINES,
                Figure.Axis.named(periodDays == 1 ? "Day" : "The " + periodDays + " days from", starts),
                Figure.Axis.NONE,
                Figure.Axis.of(indicator.label, indicator.unit),
                series,
                List.of(),
                indicator.revealsArm() && !pooled);
    }
}
