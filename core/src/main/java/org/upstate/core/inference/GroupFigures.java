package org.upstate.core.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Section;
import org.upstate.core.stats.ClusterTest;
import org.upstate.core.stats.Lattice;
import org.upstate.core.stats.Samples;

/** Draws two levels' grand averages and their difference, with the significant clusters marked. */
final class GroupFigures {
    private final AnalysisPlan.EegQuestion question;
    private final GroupMaps data;
    private final Lattice lattice;
    private final int plane;
    private final List<String> levels;
    private final String difference;
    private final Set<Integer> significant;
    /** Of one channel: the places of the largest cluster, or all of them. */
    private final int[] window;

    private final List<Figure> figures = new ArrayList<>();

    private GroupFigures(AnalysisPlan.EegQuestion question, GroupMaps data, Lattice lattice, ClusterTest test) {
        this.question = question;
        this.data = data;
        this.lattice = lattice;
        plane = lattice.rows() * lattice.columns();
        levels = question.factor().levels();
        difference = levels.get(0) + " less " + levels.get(1);
        significant = test.clusters().stream()
                .filter(cluster -> cluster.p() <= GroupEeg.ALPHA)
                .flatMap(cluster -> cluster.points().stream())
                .collect(Collectors.toSet());
        window = significant.isEmpty()
                ? IntStream.range(0, plane).toArray()
                : test.clusters().get(0).points().stream()
                        .mapToInt(point -> point % plane)
                        .distinct()
                        .toArray();
    }

    static List<Figure> of(AnalysisPlan.EegQuestion question, GroupMaps data, Lattice lattice, ClusterTest test) {
        GroupFigures drawn = new GroupFigures(question, data, lattice, test);
        if (drawn.plane > 1) {
            List<Integer> among = test.clusters().isEmpty()
                    ? IntStream.range(0, lattice.size()).boxed().toList()
                    : test.clusters().get(0).points();
            int strongest = Collections.max(among, Comparator.comparingDouble(point -> Math.abs(test.t()[point])));
            drawn.drawChannel(strongest / drawn.plane);
        }
        drawn.drawScalp();
        return drawn.figures;
    }

    private void drawScalp() {
        double[] first = byChannel(data.at(0));
        double[] second = byChannel(data.at(1));
        figures.add(data.scalp(
                "scalp",
                "On the scalp",
                windowCaption(),
                Figure.Axis.of("Mean", data.unit),
                List.of(Figure.Series.of(levels.get(0), first), Figure.Series.of(levels.get(1), second)),
                List.of()));
        figures.add(data.scalp(
                "scalp-difference",
                Words.capital(difference),
                windowCaption() + " Large dots are in a significant cluster.",
                Figure.Axis.of("Difference", data.unit),
                List.of(Figure.Series.of("", less(first, second))),
                significant.stream().map(point -> point / plane).distinct().toList()));
    }

    private void drawChannel(int channel) {
        String at = " at " + data.channels.get(channel);
        List<Integer> marked = significant.stream()
                .filter(point -> point / plane == channel)
                .map(point -> point % plane)
                .sorted()
                .toList();
        Figure.Axis times = Figure.Axis.of("Time", "s", data.timesS);
        Figure.Axis hz = Figure.Axis.of(
                question.map().contains("lags") ? "Time since the spindle" : "Frequency",
                question.map().contains("lags") ? "s" : "Hz",
                data.hz);
        String why = " This channel has the largest t.";
        if (lattice.rows() == 1 || lattice.columns() == 1) {
            List<Figure.Series> lines = IntStream.range(0, 2)
                    .mapToObj(level -> new Figure.Series(
                            levels.get(level) + " (" + data.at(level).size() + ")",
                            Numbers.list(over(data.at(level), channel, Samples::mean)),
                            Numbers.list(over(
                                    data.at(level), channel, values -> Samples.sd(values) / Math.sqrt(values.length)))))
                    .toList();
            figures.add(Words.figure(
                            "average",
                            "Grand average" + at,
                            "Mean and standard error; significant clusters are shaded." + why,
                            Figure.Kind.LINES,
                            lattice.rows() == 1 ? times : hz,
                            Figure.Axis.of("Mean", data.unit),
                            lines)
                    .withSignificant(marked));
            return;
        }
        double[] first = over(data.at(0), channel, Samples::mean);
        double[] second = over(data.at(1), channel, Samples::mean);
        double most = DoubleStream.concat(Arrays.stream(first), Arrays.stream(second))
                .map(Math::abs)
                .max()
                .orElseThrow();
        Figure.Axis shared = Figure.Axis.of("Mean", data.unit, -most, most);
        figures.add(map("first", Words.capital(levels.get(0)) + at, "The grand average.", times, hz, shared, first));
        figures.add(map("second", Words.capital(levels.get(1)) + at, "The grand average.", times, hz, shared, second));
        figures.add(map(
                        "difference",
                        Words.capital(difference) + at,
                        "Significant clusters are outlined." + why,
                        times,
                        hz,
                        Figure.Axis.of("Difference", data.unit),
                        less(first, second))
                .withSignificant(marked));
    }

    private Figure map(
            String id, String title, String caption, Figure.Axis x, Figure.Axis y, Figure.Axis value, double[] cells) {
        int width = lattice.columns();
        List<Figure.Series> rows = IntStream.range(0, lattice.rows())
                .mapToObj(row -> Figure.Series.of("", Arrays.copyOfRange(cells, row * width, (row + 1) * width)))
                .toList();
        return new Figure(
                id, Section.EFFECTS, title, caption, Figure.Kind.SIGNED_MAP, x, y, value, rows, List.of(0.0), true);
    }

    private double[] over(List<float[]> maps, int channel, ToDoubleFunction<double[]> summary) {
        return IntStream.range(0, plane)
                .mapToDouble(i -> summary.applyAsDouble(maps.stream()
                        .mapToDouble(map -> map[channel * plane + i])
                        .toArray()))
                .toArray();
    }

    private double[] byChannel(List<float[]> maps) {
        return IntStream.range(0, data.channels.size())
                .mapToDouble(channel -> maps.stream()
                        .flatMapToDouble(map -> Arrays.stream(window).mapToDouble(i -> map[channel * plane + i]))
                        .average()
                        .orElseThrow())
                .toArray();
    }

    private String windowCaption() {
        return plane == 1
                ? "The grand average."
                : significant.isEmpty()
                        ? "The mean over the plan's whole window."
                        : "The mean over the largest cluster's span, which flatters the difference.";
    }

    private static double[] less(double[] first, double[] second) {
        return IntStream.range(0, first.length)
                .mapToDouble(i -> first[i] - second[i])
                .toArray();
    }
}
