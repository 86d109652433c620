package org.upstate.core.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Section;
import org.upstate.core.stats.ClusterTest;
import org.upstate.core.stats.Correction;
import org.upstate.core.stats.Lattice;
import org.upstate.core.stats.Samples;
import org.upstate.core.stats.TTest;
import org.upstate.core.stats.Tail;

/** Answers a plan's question about the EEG: grand averages, their difference, its clusters, and its link to behaviour. */
public final class GroupEeg {
    static final double ALPHA = 0.05;
    private static final long SEED = 1;
    private static final int MOST_CLUSTERS = 5;

    private final AnalysisPlan.EegQuestion question;
    private final GroupMaps data;
    private final Lattice lattice;
    private final int plane;
    private final ClusterTest test;
    private final List<String> levels;
    private final String difference;
    private final Set<Integer> significant;
    /** Of one channel: the places of the largest cluster, or all of them. */
    private final int[] window;

    private final List<Figure> figures = new ArrayList<>();
    private final List<DataTable> tables = new ArrayList<>();

    private GroupEeg(AnalysisPlan.EegQuestion question, GroupMaps data) {
        this.question = question;
        this.data = data;
        levels = question.factor().levels();
        difference = levels.get(0) + " less " + levels.get(1);
        data.gather();
        lattice = data.lattice();
        plane = lattice.rows() * lattice.columns();
        for (int level = 0; level < 2; level++) {
            if (data.at(level).isEmpty()) {
                throw new BadInputException(
                        "The cell " + levels.get(level) + " is empty, so there is nothing to compare.");
            }
        }
        ClusterTest.Settings settings = new ClusterTest.Settings(
                question.clusterAlpha(), question.permutations(), Tail.TWO_SIDED, question.size(), SEED);
        test = question.factor().within()
                ? ClusterTest.oneSample(
                        data.participants.stream().map(data::contrast).toList(), lattice, settings)
                : ClusterTest.twoGroups(data.at(0), data.at(1), lattice, settings);
        significant = test.clusters().stream()
                .filter(cluster -> cluster.p() <= ALPHA)
                .flatMap(cluster -> cluster.points().stream())
                .collect(Collectors.toSet());
        window = significant.isEmpty()
                ? IntStream.range(0, plane).toArray()
                : test.clusters().get(0).points().stream()
                        .mapToInt(point -> point % plane)
                        .distinct()
                        .toArray();
    }

    public static Answer answer(
            AnalysisPlan plan,
            AnalysisPlan.EegQuestion question,
            List<Member> members,
            List<Observation> observations,
            List<NightMap> maps) {
        Roster roster = new Roster(plan, members, observations);
        List<Answer.LeftOut> leftOut = List.of();
        try {
            GroupMaps data = new GroupMaps(roster, question, maps);
            leftOut = data.leftOut;
            return new GroupEeg(question, data).write(roster);
        } catch (BadInputException unanswerable) {
            return Answer.none(
                    question.title(),
                    String.valueOf(unanswerable.getMessage()),
                    leftOut.isEmpty() ? 0 : members.size() - leftOut.size(),
                    leftOut);
        }
    }

    private Answer write(Roster roster) {
        List<Integer> among = test.clusters().isEmpty()
                ? IntStream.range(0, lattice.size()).boxed().toList()
                : test.clusters().get(0).points();
        int channel = Collections.max(among, Comparator.comparingDouble(point -> Math.abs(test.t()[point]))) / plane;
        if (plane > 1) {
            drawChannel(channel);
        }
        figures.add(data.scalp(
                "scalp",
                "On the scalp",
                windowCaption(),
                Figure.Axis.of("Mean", data.unit),
                List.of(
                        Figure.Series.of(levels.get(0), byChannel(data.at(0))),
                        Figure.Series.of(levels.get(1), byChannel(data.at(1)))),
                List.of()));
        double[] first = byChannel(data.at(0));
        double[] second = byChannel(data.at(1));
        figures.add(data.scalp(
                "scalp-difference",
                Words.capital(difference),
                windowCaption() + " Large dots are in a significant cluster.",
                Figure.Axis.of("Difference", data.unit),
                List.of(Figure.Series.of(
                        "",
                        IntStream.range(0, first.length)
                                .mapToDouble(i -> first[i] - second[i])
                                .toArray())),
                significant.stream().map(point -> point / plane).distinct().toList()));
        if (!test.clusters().isEmpty()) {
            tables.add(Words.table(
                    "clusters",
                    "The largest clusters",
                    List.of("Where", "Points", "Sum of t", "p"),
                    test.clusters().stream()
                            .limit(MOST_CLUSTERS)
                            .map(cluster -> List.of(
                                    where(cluster),
                                    String.valueOf(cluster.points().size()),
                                    Numbers.brief(cluster.mass()),
                                    Words.cellP(cluster.p())))
                            .toList()));
        }
        Answer own = participants(
                significant.isEmpty()
                        ? IntStream.range(0, lattice.size()).boxed().toList()
                        : among);
        figures.addAll(own.figures());
        tables.addAll(own.tables());
        if (plane == 1) {
            channelTests();
        }
        if (question.behaviour() != null) {
            BehaviourLink link = new BehaviourLink(data, question, roster, question.behaviour());
            figures.addAll(link.figures);
            tables.addAll(link.tables);
        }
        List<String> notes = new ArrayList<>(data.notes);
        notes.add((test.exact() ? "All " : "") + test.permutations() + " permutations; points join at |t(" + test.df()
                + ")| > " + Numbers.text(test.thresholdT(), 2) + ", and a cluster's size is its "
                + (question.size() == ClusterTest.Size.MASS ? "sum of t" : "number of points")
                + ". A cluster says that the levels differ, not where the difference begins or ends.");
        notes.add("Each participant's value is the mean over "
                + (significant.isEmpty() ? "all that was tested. " : "the largest cluster, which flatters the effect. ")
                + own.sentence());
        ClusterTest.Cluster largest = test.clusters().stream().findFirst().orElse(null);
        String sentence = largest == null
                ? "No point passes the threshold, so there is no cluster."
                : (largest.p() <= ALPHA
                                ? Words.capital(levels.get(0)) + " is " + (largest.mass() > 0 ? "above " : "below ")
                                        + levels.get(1)
                                : "No cluster is significant")
                        + ": the largest cluster, at " + where(largest) + ", has " + Words.p(largest.p()) + ".";
        return new Answer(
                question.title(),
                sentence,
                data.participants.size(),
                own.effect(),
                largest == null ? 1 : largest.p(),
                null,
                data.leftOut,
                notes,
                figures,
                tables);
    }

    /** Each participant's mean over these points, as a question of its own, for its points, effect size and sites. */
    private Answer participants(List<Integer> points) {
        List<Observation> means = new ArrayList<>();
        for (GroupMaps.Own own : data.participants) {
            own.byLevel()
                    .forEach((level, map) -> means.add(new Observation(
                            own.member().code(),
                            Observation.NIGHT,
                            "mean",
                            Map.of(question.factor().name(), levels.get(level)),
                            Map.of(),
                            points.stream()
                                    .mapToDouble(point -> map[point])
                                    .average()
                                    .orElseThrow(),
                            data.unit,
                            null,
                            null)));
        }
        AnalysisPlan.Question asked = new AnalysisPlan.Question(
                question.title(),
                new AnalysisPlan.Variable(Observation.NIGHT, "mean", Map.of()),
                List.of(question.factor()),
                List.of(),
                AnalysisPlan.Test.T,
                Tail.TWO_SIDED,
                null);
        return Answers.of(
                        new AnalysisPlan(List.of(asked), List.of(), List.of(), Correction.NONE, false, true),
                        data.participants.stream().map(GroupMaps.Own::member).toList(),
                        means)
                .get(0);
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
                        IntStream.range(0, plane)
                                .mapToDouble(i -> first[i] - second[i])
                                .toArray())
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

    private void channelTests() {
        double[] p = IntStream.range(0, lattice.size())
                .mapToDouble(channel -> TTest.p(test.t()[channel], test.df(), Tail.TWO_SIDED))
                .toArray();
        double[] adjusted = Correction.FDR.adjust(p);
        tables.add(Words.table(
                "channels",
                "Each channel",
                List.of("Channel", "t(" + test.df() + ")", "p", "p after FDR"),
                IntStream.range(0, p.length)
                        .mapToObj(i -> List.of(
                                data.channels.get(i),
                                Numbers.text((double) test.t()[i], 2),
                                Words.cellP(p[i]),
                                Words.cellP(adjusted[i])))
                        .toList()));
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

    private String where(ClusterTest.Cluster cluster) {
        List<String> names = cluster.points().stream()
                .map(point -> data.channels.get(point / plane))
                .distinct()
                .toList();
        return Stream.of(
                        names.size() > 6 ? names.size() + " channels" : String.join(" ", names),
                        span(cluster, data.timesS, point -> point % lattice.columns(), " s"),
                        span(
                                cluster,
                                data.hz,
                                point -> point % plane / lattice.columns(),
                                question.map().contains("lags") ? " s" : " Hz"))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }

    private static String span(ClusterTest.Cluster cluster, double[] axis, ToIntFunction<Integer> place, String unit) {
        IntSummaryStatistics places = cluster.points().stream().mapToInt(place).summaryStatistics();
        return axis.length == 0
                ? ""
                : Numbers.brief(axis[places.getMin()]) + " to " + Numbers.brief(axis[places.getMax()]) + unit;
    }
}
