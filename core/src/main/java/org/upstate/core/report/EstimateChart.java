package org.upstate.core.report;

import static org.upstate.core.report.Canvas.n;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.upstate.core.stats.Estimate;
import org.upstate.core.stats.Samples;

/** Draws the figures of a study's result: every participant's points, and estimates with their intervals. */
final class EstimateChart {
    private static final double LEFT = 58;
    private static final double TOP = 12;

    private EstimateChart() {}

    static void participants(Figure figure, Canvas canvas) {
        int cells = figure.x().size();
        List<double[]> values = IntStream.range(0, cells)
                .mapToObj(cell -> figure.series().stream()
                        .mapToDouble(series -> series.at(cell))
                        .filter(Double::isFinite)
                        .toArray())
                .toList();
        List<Optional<Estimate>> means = values.stream()
                .map(some -> Optional.of(some).filter(all -> all.length > 1).map(Samples::meanEstimate))
                .toList();
        int lines = figure.x().names().stream()
                .mapToInt(name -> name.split(", ", -1).length)
                .max()
                .orElse(1);
        double right = canvas.width - 16;
        double bottom = canvas.height - 26 - 14 * lines;
        Scale y = Scale.over(
                DoubleStream.concat(
                        values.stream().flatMapToDouble(Arrays::stream),
                        means.stream()
                                .flatMap(Optional::stream)
                                .flatMapToDouble(mean -> DoubleStream.of(mean.low(), mean.high()))),
                0.06,
                bottom,
                TOP);
        y.rule(canvas, LEFT, right, figure.value().heading());
        Scale x = new Scale(-0.5, cells - 0.5, LEFT, right);
        double spread = Math.min(22, (right - LEFT) / cells / 5);
        for (int index = 0; index < figure.series().size(); index++) {
            // Steps of the golden ratio spread any number of points evenly, and alike each time.
            double aside = spread * (2 * (index * 0.618034 % 1) - 1) - spread / 2;
            person(figure, figure.series().get(index), cell -> x.at(cell) + aside, y, canvas);
        }
        for (int cell = 0; cell < cells; cell++) {
            double middle = x.at(cell);
            means.get(cell).ifPresent(mean -> {
                canvas.stroke(
                        "M" + n(middle + spread) + " " + n(y.at(mean.low())) + "V" + n(y.at(mean.high())), 2, 0.9, "");
                canvas.fill(Canvas.box(middle + spread - 4.5, y.at(mean.value()) - 4.5, 9, 9), 1);
            });
            String[] words = figure.x().cell(cell).split(", ", -1);
            for (int line = 0; line < words.length; line++) {
                canvas.text(middle, bottom + 17 + 14 * line, "middle", words[line]);
            }
        }
        canvas.rule(LEFT, bottom, right, bottom, 0.45);
        canvas.text((LEFT + right) / 2, canvas.height - 6, "middle", figure.x().heading());
    }

    static void intervals(Figure figure, Canvas canvas) {
        int rows = figure.x().size();
        double left = 16
                + Math.min(
                        200,
                        figure.x().names().stream()
                                .mapToDouble(Canvas::widthOf)
                                .max()
                                .orElse(0));
        double bottom = canvas.height - 42;
        Scale x = Scale.over(
                DoubleStream.concat(
                        DoubleStream.of(0),
                        figure.series().stream()
                                .flatMapToDouble(
                                        series -> IntStream.range(0, rows).mapToDouble(series::at))),
                0.06,
                left,
                canvas.width - 16);
        Scale y = new Scale(-0.5, rows - 0.5, TOP, bottom);
        for (double tick : x.ticks(42)) {
            canvas.rule(x.at(tick), TOP, x.at(tick), bottom, tick == 0 ? 0.5 : 0.1);
            canvas.text(x.at(tick), bottom + 17, "middle", Scale.label(tick));
        }
        for (int row = 0; row < rows; row++) {
            canvas.text(left - 8, y.at(row) + 4, "end", figure.x().cell(row));
            double value = figure.series().get(0).at(row);
            if (!Double.isNaN(value)) {
                double size = row == 0 ? 12 : 8;
                canvas.beginSeries(row == 0 ? 0 : 5);
                canvas.stroke(
                        "M" + n(x.at(figure.series().get(1).at(row))) + " " + n(y.at(row)) + "H"
                                + n(x.at(figure.series().get(2).at(row))),
                        2,
                        1,
                        "");
                canvas.fill(Canvas.box(x.at(value) - size / 2, y.at(row) - size / 2, size, size), 1);
                canvas.end();
            }
        }
        canvas.text(
                (left + canvas.width - 16) / 2,
                canvas.height - 6,
                "middle",
                figure.value().heading());
    }

    private static void person(Figure figure, Figure.Series series, IntToDoubleFunction x, Scale y, Canvas canvas) {
        int[] cells = IntStream.range(0, figure.x().size())
                .filter(cell -> !Double.isNaN(series.at(cell)))
                .toArray();
        canvas.raw("<g><title>" + Canvas.escape(series.name()) + "</title>");
        if (cells.length > 1) {
            canvas.stroke(
                    Arrays.stream(cells)
                            .mapToObj(cell -> n(x.applyAsDouble(cell)) + " " + n(y.at(series.at(cell))))
                            .collect(Collectors.joining("L", "M", "")),
                    1,
                    0.18,
                    "");
        }
        for (int cell : cells) {
            canvas.beginSeries(cell);
            canvas.fill(Canvas.circle(x.applyAsDouble(cell), y.at(series.at(cell)), 3.5), 0.75);
            canvas.end();
        }
        canvas.end();
    }
}
