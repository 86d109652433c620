package org.upstate.core.report;

import static org.upstate.core.report.Canvas.n;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.upstate.core.report.Figure.Kind;
import org.upstate.core.report.Figure.Series;

/** Draws the figures that have two straight axes. */
final class Chart {
    private static final double LEFT = 58;
    /** Lines differ in their dashes as well as their colour. */
    private static final List<String> DASHES = List.of("", "7 3", "2 2", "9 3 2 3", "12 4", "4 4");

    private final Figure figure;
    private final Canvas canvas;
    private final double[] xs;
    private final boolean map;
    private final double right;
    private final double top;
    private final double bottom;
    private final Scale x;

    Chart(Figure figure, Canvas canvas) {
        this.figure = figure;
        this.canvas = canvas;
        map = figure.kind() == Kind.MAP || figure.kind() == Kind.SIGNED_MAP;
        xs = places(figure.x());
        // Figures through the night share their margins, so that their times line up.
        right = canvas.width - (map || figure.wide() ? 80 : 16);
        top = map || figure.series().size() < 2 ? 10 : legend();
        double widest =
                figure.x().names().stream().mapToDouble(Canvas::widthOf).max().orElse(0);
        bottom = canvas.height
                - ((widest + 4) * xs.length > right - LEFT && widest > 0 ? 26 + Math.min(90, widest) : 42);
        x = map || figure.kind() == Kind.BARS
                ? cells(xs, LEFT, right)
                : Scale.over(DoubleStream.of(xs), 0, LEFT, right);
    }

    void draw() {
        if (map) {
            map();
        } else if (figure.kind() == Kind.STAGES) {
            stages();
        } else {
            Scale y = valueAxis();
            shade();
            for (int i = 0; i < figure.series().size(); i++) {
                canvas.beginSeries(i);
                if (figure.kind() == Kind.BARS) {
                    bars(i, y);
                } else if (figure.kind() == Kind.POINTS && i == 0) {
                    points(figure.series().get(0), y);
                } else {
                    line(figure.series().get(i), DASHES.get(i % DASHES.size()), y);
                }
                canvas.end();
            }
        }
        xAxis();
    }

    private static double[] places(Figure.Axis axis) {
        return IntStream.range(0, axis.size())
                .mapToDouble(i -> axis.values().isEmpty() ? i : axis.values().get(i))
                .toArray();
    }

    /** Each value stands in the middle of its cell. */
    private static Scale cells(double[] middles, double from, double to) {
        double last = middles[middles.length - 1];
        double half = middles.length < 2 ? 0.5 : (last - middles[0]) / (middles.length - 1) / 2;
        return new Scale(middles[0] - half, last + half, from, to);
    }

    /** Returns where the plot may start. */
    private double legend() {
        double at = LEFT;
        double line = 12;
        for (int i = 0; i < figure.series().size(); i++) {
            String name = figure.series().get(i).name();
            if (at > LEFT && at + 26 + Canvas.widthOf(name) > canvas.width) {
                at = LEFT;
                line += 16;
            }
            canvas.beginSeries(i);
            if (figure.kind() == Kind.BARS) {
                canvas.fill(Canvas.box(at + 10, line - 9, 10, 10), 1);
            } else if (figure.kind() == Kind.POINTS && i == 0) {
                canvas.fill(Canvas.circle(at + 15, line - 4, 3), 1);
            } else {
                canvas.stroke("M" + n(at) + " " + n(line - 4) + "h20", 2, 1, DASHES.get(i % DASHES.size()));
            }
            canvas.end();
            canvas.text(at + 26, line, "start", name);
            at += 42 + Canvas.widthOf(name);
        }
        return line + 14;
    }

    private Scale valueAxis() {
        DoubleStream ends = figure.series().stream()
                .flatMapToDouble(series -> IntStream.range(0, xs.length)
                        .boxed()
                        .flatMapToDouble(i ->
                                DoubleStream.of(series.at(i) - series.errorAt(i), series.at(i) + series.errorAt(i))));
        Scale y = Scale.over(
                figure.kind() == Kind.BARS ? DoubleStream.concat(ends, DoubleStream.of(0)) : ends, 0.05, bottom, top);
        y.rule(canvas, LEFT, right, figure.value().heading());
        return y;
    }

    private void xAxis() {
        canvas.rule(LEFT, bottom, right, bottom, 0.45);
        List<String> names = figure.x().names();
        if (names.isEmpty()) {
            for (double tick : x.ticks(42)) {
                canvas.rule(x.at(tick), bottom, x.at(tick), bottom + 4, 0.45);
                canvas.text(x.at(tick), bottom + 17, "middle", Scale.label(tick));
            }
        } else {
            double room = (right - LEFT) / names.size();
            boolean upright = names.stream().anyMatch(name -> Canvas.widthOf(name) + 4 > room);
            for (int i = 0; i < names.size(); i += upright ? (int) Math.ceil(11 / room) : 1) {
                if (upright) {
                    canvas.upright(x.at(i) + 4, bottom + 4 + Canvas.widthOf(names.get(i)) / 2, names.get(i));
                } else {
                    canvas.text(x.at(i), bottom + 17, "middle", names.get(i));
                }
            }
        }
        canvas.text((LEFT + right) / 2, canvas.height - 6, "middle", figure.x().heading());
        for (double mark : figure.marks()) {
            if (x.holds(mark)) {
                // A signed map is pale in either theme.
                canvas.raw(figure.kind() == Kind.SIGNED_MAP ? "<g color=\"#171b2c\">" : "<g>");
                canvas.stroke("M" + n(x.at(mark)) + " " + n(top) + "V" + n(bottom), 1, 0.6, "4 3");
                canvas.end();
            }
        }
    }

    private void line(Series series, String dashes, Scale y) {
        StringBuilder line = new StringBuilder();
        StringBuilder band = new StringBuilder();
        StringBuilder dots = new StringBuilder();
        int from = 0;
        while (from < xs.length) {
            int to = from;
            for (; to < xs.length && !Double.isNaN(series.at(to)); to++) {
                line.append(to == from ? "M" : "L").append(point(to, y.at(series.at(to))));
                band.append(to == from ? "M" : "L").append(point(to, y.at(series.at(to) + series.errorAt(to))));
            }
            for (int i = to - 1; i >= from; i--) {
                band.append('L').append(point(i, y.at(series.at(i) - series.errorAt(i))));
            }
            if (to == from + 1) {
                dots.append(Canvas.circle(x.at(xs[from]), y.at(series.at(from)), 2));
            }
            from = to + 1;
        }
        if (!series.errors().isEmpty()) {
            canvas.fill(band, 0.2);
        }
        canvas.stroke(line, 1.75, 1, dashes);
        canvas.fill(dots, 1);
    }

    private String point(int index, double y) {
        return n(x.at(xs[index])) + " " + n(y);
    }

    private void points(Series series, Scale y) {
        StringBuilder dots = new StringBuilder();
        for (int i = 0; i < xs.length; i++) {
            if (!Double.isNaN(series.at(i))) {
                dots.append(Canvas.circle(x.at(xs[i]), y.at(series.at(i)), xs.length > 200 ? 2.2 : 3.5));
            }
        }
        canvas.fill(dots, 0.6);
    }

    private void bars(int index, Scale y) {
        Series series = figure.series().get(index);
        double group = Math.min(56.0 * figure.series().size(), 0.82 * (right - LEFT) / xs.length);
        double width = group / figure.series().size();
        StringBuilder bars = new StringBuilder();
        StringBuilder whiskers = new StringBuilder();
        for (int i = 0; i < xs.length; i++) {
            double value = series.at(i);
            double left = x.at(xs[i]) - group / 2 + index * width;
            if (!Double.isNaN(value)) {
                bars.append(Canvas.box(left, y.at(0), width > 8 ? width - 1 : width, y.at(value) - y.at(0)));
                whiskers.append("M" + n(left + width / 2) + " " + n(y.at(value - series.errorAt(i))) + "V"
                        + n(y.at(value + series.errorAt(i))));
            }
        }
        canvas.fill(bars, series.errors().isEmpty() ? 0.9 : 0.6);
        if (!series.errors().isEmpty()) {
            canvas.stroke(whiskers, 1.5, 1, "");
        }
    }

    private void map() {
        int rows = figure.series().size();
        double[][] cells = new double[rows][];
        for (int row = 0; row < rows; row++) {
            cells[rows - 1 - row] = IntStream.range(0, xs.length)
                    .mapToDouble(figure.series().get(row)::at)
                    .toArray();
        }
        boolean signed = figure.kind() == Kind.SIGNED_MAP;
        Heat heat = figure.value().values().isEmpty()
                ? new Heat(Arrays.stream(cells).flatMapToDouble(DoubleStream::of), signed, 0.005)
                : new Heat(DoubleStream.of(places(figure.value())), signed, 0);
        heat.draw(canvas, cells, LEFT, top, right - LEFT, bottom - top);
        outline(rows);
        heat.key(canvas, top, bottom, figure.value().heading());
        Scale y = cells(places(figure.y()), bottom, top);
        for (double tick : y.ticks(24)) {
            canvas.rule(LEFT - 4, y.at(tick), LEFT, y.at(tick), 0.45);
            canvas.text(LEFT - 7, y.at(tick) + 4, "end", Scale.label(tick));
        }
        canvas.upright(13, (top + bottom) / 2, figure.y().heading());
    }

    private void shade() {
        double half = (right - LEFT) / Math.max(1, xs.length - 1) / 2;
        canvas.fill(
                figure.significant().stream()
                        .map(place -> Canvas.box(x.at(xs[place]) - half, top, 2 * half + 0.1, bottom - top))
                        .collect(Collectors.joining()),
                0.1);
    }

    /** Along each edge that a significant cell shares with one that is not. */
    private void outline(int rows) {
        Set<Integer> inside = Set.copyOf(figure.significant());
        double width = (right - LEFT) / xs.length;
        double height = (bottom - top) / rows;
        StringBuilder edges = new StringBuilder();
        for (int cell : figure.significant()) {
            int column = cell % xs.length;
            int row = cell / xs.length;
            double left = LEFT + column * width;
            double foot = bottom - row * height;
            for (int side = 0; side <= 1; side++) {
                if (column == side * (xs.length - 1) || !inside.contains(cell + 2 * side - 1)) {
                    edges.append("M" + n(left + side * width) + " " + n(foot) + "V" + n(foot - height));
                }
                if (!inside.contains(cell + (2 * side - 1) * xs.length)) {
                    edges.append("M" + n(left) + " " + n(foot - side * height) + "H" + n(left + width));
                }
            }
        }
        if (!inside.isEmpty()) {
            canvas.raw("<path d=\"" + edges
                    + "\" fill=\"none\" stroke=\"#171b2c\" stroke-width=\"1.4\" stroke-linecap=\"square\"/>");
        }
    }

    private void stages() {
        Scale y = cells(places(figure.y()), top, bottom);
        Series series = figure.series().get(0);
        StringBuilder steps = new StringBuilder();
        for (int i = 0; i + 1 < xs.length; i++) {
            if (!Double.isNaN(series.at(i))) {
                steps.append(i > 0 && !Double.isNaN(series.at(i - 1)) ? "L" : "M")
                        .append(point(i, y.at(series.at(i))))
                        .append('H')
                        .append(n(x.at(xs[i + 1])));
            }
        }
        canvas.stroke(steps, 1, 0.35, "");
        for (int stage = 0; stage < figure.y().size(); stage++) {
            canvas.rule(LEFT, y.at(stage), right, y.at(stage), 0.08);
            canvas.text(LEFT - 7, y.at(stage) + 4, "end", figure.y().cell(stage));
            StringBuilder bars = new StringBuilder();
            for (int i = 0; i + 1 < xs.length; i++) {
                if (series.at(i) == stage) {
                    bars.append(Canvas.box(
                            x.at(xs[i]), y.at(stage) - 5, Math.max(0.6, x.at(xs[i + 1]) - x.at(xs[i])), 10));
                }
            }
            canvas.beginSeries(
                    switch (figure.y().cell(stage)) {
                        case "W" -> 1;
                        case "R" -> 3;
                        case "N1" -> 2;
                        case "N2" -> 4;
                        default -> 0;
                    });
            canvas.fill(bars, 1);
            canvas.end();
        }
        canvas.upright(13, (top + bottom) / 2, figure.value().heading());
    }
}
