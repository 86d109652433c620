package org.upstate.core.report;

import static org.upstate.core.report.Canvas.n;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.upstate.core.report.Figure.Series;
import org.upstate.core.signal.Electrode;
import org.upstate.core.signal.SphericalSpline;

/** Draws roses and scalp maps. */
final class RoundChart {
    private static final List<String> PHASES = List.of("0° peak", "90° falling", "180° trough", "270° rising");
    private static final int CELLS = 72;
    /** A map is left empty this far from every electrode, where it would be invention. */
    private static final double REACH_COSINE = Math.cos(Math.toRadians(50));

    private RoundChart() {}

    /** The peak is at the top, and time runs clockwise. A petal's area is its value. */
    static void rose(Figure figure, Canvas canvas) {
        double x = canvas.width / 2;
        double y = canvas.height / 2;
        double radius = y - 26;
        Series series = figure.series().get(0);
        int petals = figure.x().size();
        double most = IntStream.range(0, petals)
                .mapToDouble(series::at)
                .filter(value -> value > 0)
                .max()
                .orElse(1);
        for (int quarter = 0; quarter < 4; quarter++) {
            canvas.stroke("M" + n(x) + " " + n(y) + "L" + at(x, y, radius, 90 * quarter), 1, 0.15, "");
        }
        canvas.text(x, y - radius - 9, "middle", PHASES.get(0));
        canvas.text(x + radius + 8, y + 4, "start", PHASES.get(1));
        canvas.text(x, y + radius + 18, "middle", PHASES.get(2));
        canvas.text(x - radius - 8, y + 4, "end", PHASES.get(3));
        canvas.stroke(Canvas.circle(x, y, radius) + Canvas.circle(x, y, radius / 2), 1, 0.2, "");
        canvas.text(8, canvas.height - 38, "start", figure.value().heading());
        canvas.text(8, canvas.height - 23, "start", "outer ring " + Numbers.brief(most));
        canvas.text(8, canvas.height - 8, "start", "inner ring " + Numbers.brief(most / 4));
        StringBuilder path = new StringBuilder();
        for (int i = 0; i < petals; i++) {
            double length = series.at(i) > 0 ? radius * Math.sqrt(series.at(i) / most) : 0;
            double middleDeg = figure.x().values().get(i);
            double halfDeg = 180.0 / petals - 0.6;
            path.append("M" + n(x) + " " + n(y) + "L" + at(x, y, length, middleDeg - halfDeg) + "A" + n(length) + " "
                    + n(length) + " 0 0 1 " + at(x, y, length, middleDeg + halfDeg) + "z");
        }
        canvas.beginSeries(0);
        canvas.fill(path, 0.85);
        canvas.end();
        canvas.beginSeries(1);
        figure.marks()
                .forEach(
                        mark -> canvas.stroke("M" + n(x) + " " + n(y) + "L" + at(x, y, radius + 5, mark), 2, 1, "5 3"));
        canvas.end();
    }

    private static String at(double x, double y, double radius, double angleDeg) {
        return n(x + radius * Math.sin(Math.toRadians(angleDeg))) + " "
                + n(y - radius * Math.cos(Math.toRadians(angleDeg)));
    }

    /** Seen from above, nose up. The heads share one scale. */
    static void scalps(Figure figure, Canvas canvas) {
        int heads = figure.series().size();
        int channels = figure.x().size();
        double[] all = figure.series().stream()
                .flatMapToDouble(series -> IntStream.range(0, channels).mapToDouble(series::at))
                .toArray();
        Heat heat = new Heat(Arrays.stream(all), Arrays.stream(all).anyMatch(value -> value < 0), 0);
        double room = (canvas.width - 84) / heads;
        double radius = Math.min(room / 2 - 10, canvas.height / 2 - 34);
        for (int i = 0; i < heads; i++) {
            head(figure, i, heat, canvas, room * (i + 0.5), radius);
        }
        heat.key(canvas, 20, canvas.height - 30, figure.value().heading());
    }

    private static void head(Figure figure, int index, Heat heat, Canvas canvas, double x, double radius) {
        Series series = figure.series().get(index);
        double y = canvas.height / 2 - 4;
        List<Electrode> places = new ArrayList<>();
        List<Double> values = new ArrayList<>();
        List<Double> dotRadii = new ArrayList<>();
        for (int i = 0; i < figure.x().size(); i++) {
            if (!Double.isNaN(series.at(i))) {
                places.add(Objects.requireNonNull(Electrode.of(figure.x().cell(i))));
                values.add(series.at(i));
                dotRadii.add(figure.significant().contains(index * figure.x().size() + i) ? 4.5 : 1.8);
            }
        }
        double rimRad =
                places.stream().mapToDouble(place -> Math.acos(place.up())).reduce(Math.PI / 2, Math::max) * 1.08;
        if (!places.isEmpty()) {
            String clip = "clip-" + figure.id() + "-" + index;
            canvas.raw("<clipPath id=\"" + clip + "\"><path d=\"" + Canvas.circle(x, y, radius)
                    + "\"/></clipPath><g clip-path=\"url(#" + clip + ")\">");
            heat.draw(canvas, cells(places, values, rimRad), x - radius, y - radius, 2 * radius, 2 * radius);
            canvas.end();
        }
        canvas.stroke(
                Canvas.circle(x, y, radius) + "M" + at(x, y, radius, -8) + "L" + at(x, y, 1.12 * radius, 0) + "L"
                        + at(x, y, radius, 8),
                1.5,
                0.7,
                "");
        StringBuilder dots = new StringBuilder();
        for (int i = 0; i < places.size(); i++) {
            Electrode place = places.get(i);
            double out = radius * Math.acos(place.up()) / rimRad;
            double azimuthRad = Math.atan2(place.right(), place.front());
            dots.append(Canvas.circle(x + out * Math.sin(azimuthRad), y - out * Math.cos(azimuthRad), dotRadii.get(i)));
        }
        canvas.raw("<path d=\"" + dots + "\" fill=\"#171b2c\" stroke=\"#fff\" stroke-width=\".7\"/>");
        canvas.text(x, y + radius + 20, "middle", series.name());
    }

    private static double[][] cells(List<Electrode> places, List<Double> values, double rimRad) {
        SphericalSpline spline = new SphericalSpline(places);
        double[][] cells = new double[CELLS][CELLS];
        for (int row = 0; row < CELLS; row++) {
            for (int column = 0; column < CELLS; column++) {
                double right = 2 * (column + 0.5) / CELLS - 1;
                double front = 1 - 2 * (row + 0.5) / CELLS;
                Electrode place = Electrode.polar(rimRad * Math.hypot(right, front), Math.atan2(right, front));
                if (Math.hypot(right, front) > 1.03
                        || places.stream().noneMatch(known -> known.cosine(place) > REACH_COSINE)) {
                    cells[row][column] = Double.NaN;
                    continue;
                }
                double[] weights = spline.weightsAt(place);
                for (int i = 0; i < weights.length; i++) {
                    cells[row][column] += weights[i] * values.get(i);
                }
            }
        }
        return cells;
    }
}
