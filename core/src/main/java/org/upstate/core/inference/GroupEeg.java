package org.upstate.core.inference;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Numbers;
import org.upstate.core.stats.ClusterTest;
import org.upstate.core.stats.Correction;
import org.upstate.core.stats.Lattice;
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

    private GroupEeg(AnalysisPlan.EegQuestion question, GroupMaps data) {
        this.question = question;
        this.data = data;
        levels = question.factor().levels();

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
        List<Figure> figures = new ArrayList<>(GroupFigures.of(question, data, lattice, test));
        List<DataTable> tables = new ArrayList<>();
        ClusterTest.Cluster largest = test.clusters().stream().findFirst().orElse(null);
        if (largest != null) {
            tables.add(clusters());
        }
        boolean significant = largest != null && largest.p() <= ALPHA;
        Answer own = participants(
                significant
                        ? test.clusters().get(0).points()
                        : IntStream.range(0, lattice.size()).boxed().toList());
        figures.addAll(own.figures());
        tables.addAll(own.tables());
        if (plane == 1) {
            tables.add(channelTests());
        }
        if (question.behaviour() != null) {
            BehaviourLink link = new BehaviourLink(data, question, roster, question.behaviour());
            figures.addAll(link.figures);
            tables.addAll(link.tables);
        }
        List<String> notes = new ArrayList<>(data.notes);
        notes.add(method());
        notes.add("Each participant's value is the mean over "
                + (significant ? "the largest cluster, which flatters the effect. " : "all that was tested. ")
                + own.sentence());
        return new Answer(
                question.title(),
                largest == null ? "No point passes the threshold, so there is no cluster." : sentence(largest),
                data.participants.size(),
                own.effect(),
                largest == null ? 1 : largest.p(),
                null,
                data.leftOut,
                notes,
                figures,
                tables);
    }

    private String sentence(ClusterTest.Cluster largest) {
        String finding = largest.p() <= ALPHA
                ? Words.capital(levels.get(0)) + " is " + (largest.mass() > 0 ? "above " : "below ") + levels.get(1)
                : "No cluster is significant";
        return finding + ": the largest cluster, at " + where(largest) + ", has " + Words.p(largest.p()) + ".";
    }

    private String method() {
        return (test.exact() ? "All " : "") + test.permutations() + " permutations; points join at |t(" + test.df()
                + ")| > " + Numbers.text(test.thresholdT(), 2) + ", and a cluster's size is its "
                + (question.size() == ClusterTest.Size.MASS ? "sum of t" : "number of points")
                + ". A cluster says that the levels differ, not where the difference begins or ends.";
    }

    private DataTable clusters() {
        return Words.table(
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
                        .toList());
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

    private DataTable channelTests() {
        double[] p = IntStream.range(0, lattice.size())
                .mapToDouble(channel -> TTest.p(test.t()[channel], test.df(), Tail.TWO_SIDED))
                .toArray();
        double[] adjusted = Correction.FDR.adjust(p);
        return Words.table(
                "channels",
                "Each channel",
                List.of("Channel", "t(" + test.df() + ")", "p", "p after FDR"),
                IntStream.range(0, p.length)
                        .mapToObj(i -> List.of(
                                data.channels.get(i),
                                Numbers.text((double) test.t()[i], 2),
                                Words.cellP(p[i]),
                                Words.cellP(adjusted[i])))
                        .toList());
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
