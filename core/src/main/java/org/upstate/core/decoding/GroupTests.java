package org.upstate.core.decoding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.upstate.core.BadInputException;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.stats.ClusterTest;
import org.upstate.core.stats.Correlation;
import org.upstate.core.stats.Lattice;
import org.upstate.core.stats.RankTest;
import org.upstate.core.stats.Tail;

/** Tests over participants, each of which leaves its measures in the report. */
final class GroupTests {
    static final double ALPHA = 0.05;

    private final Sheet sheet;
    private final ClusterTest.Settings settings;
    private final List<List<String>> clusters = new ArrayList<>();

    GroupTests(Sheet sheet, Reactivation.Settings study) {
        this.sheet = sheet;
        settings = new ClusterTest.Settings(
                ALPHA, study.permutations(), Tail.GREATER, ClusterTest.Size.MASS, study.seed());
    }

    /** The significant clusters in which the first curves or maps lie above the second, the strongest first. */
    List<List<Integer>> above(
            String name, String label, List<double[]> first, List<double[]> second, Axis testing, Axis training) {
        int columns = testing.values().size();
        List<float[]> differences = IntStream.range(0, first.size())
                .mapToObj(i -> Series.floats(first.get(i).length, cell -> first.get(i)[cell] - second.get(i)[cell]))
                .toList();
        List<ClusterTest.Cluster> found = ClusterTest.oneSample(
                        differences, Lattice.of(first.get(0).length / columns, columns), settings)
                .clusters();
        sheet.measure(
                name + "_p",
                label + ", p",
                "",
                found.isEmpty() ? 1 : found.get(0).p());
        List<List<Integer>> significant = new ArrayList<>();
        for (ClusterTest.Cluster cluster : found) {
            if (cluster.p() < ALPHA) {
                significant.add(cluster.points());
                List<String> row = new ArrayList<>(List.of(name, Sheet.text(cluster.p())));
                row.addAll(ends(testing, cluster.points().stream().mapToInt(cell -> cell % columns)));
                row.addAll(ends(training, cluster.points().stream().mapToInt(cell -> cell / columns)));
                clusters.add(row);
            }
        }
        return significant;
    }

    /** The three tests of a study. Gives the clusters in which the experimental night beats the adaptation night, or chance if there is none. */
    List<List<Integer>> nights(
            String prefix,
            String label,
            List<double[]> experimental,
            List<double[]> adaptation,
            Axis testing,
            Axis training) {
        List<double[]> chance = chanceLike(experimental);
        List<List<Integer>> overChance = above(
                prefix + "experimental",
                label + "experimental night over chance",
                experimental,
                chance,
                testing,
                training);
        if (adaptation.isEmpty()) {
            return overChance;
        }
        above(prefix + "adaptation", label + "adaptation night over chance", adaptation, chance, testing, training);
        return above(
                prefix + "difference",
                label + "experimental over adaptation night",
                experimental,
                adaptation,
                testing,
                training);
    }

    static List<double[]> chanceLike(List<double[]> aucs) {
        return aucs.stream().map(auc -> Series.of(auc.length, cell -> 0.5)).toList();
    }

    static List<Integer> cells(List<List<Integer>> clusters) {
        return clusters.stream().flatMap(List::stream).sorted().toList();
    }

    /** The mean difference and the two-sided signed-rank test of each pair's first against its second. */
    void paired(String name, String label, List<double[]> pairs) {
        double[] differences = pairs.stream()
                .mapToDouble(pair -> pair[0] - pair[1])
                .filter(Double::isFinite)
                .toArray();
        double p = Double.NaN;
        try {
            p = RankTest.signedRank(differences, Tail.TWO_SIDED).p();
        } catch (BadInputException error) {
            sheet.notice(label + " was not tested. " + error.getMessage());
        }
        sheet.measure(name, label, "", Series.mean(differences));
        sheet.measure(name + "_p", label + ", p", "", p);
    }

    /** Spearman's, two-sided, over those who have both values. */
    void correlate(String name, String label, double[] x, double[] y) {
        int[] both = Series.where(x.length, i -> Double.isFinite(x[i] + y[i]));
        try {
            Correlation found = Correlation.spearman(
                    Arrays.stream(both).mapToDouble(i -> x[i]).toArray(),
                    Arrays.stream(both).mapToDouble(i -> y[i]).toArray(),
                    Tail.TWO_SIDED);
            sheet.measure(name + "_rho", label + ", Spearman's ρ", "", found.r().value());
            sheet.measure(name + "_p", label + ", p", "", found.p());
        } catch (BadInputException error) {
            sheet.notice(label + " was not tested. " + error.getMessage());
        }
    }

    void report() {
        sheet.method(
                "Tests",
                "One-sided cluster permutation of t values over participants, by mass, with up to "
                        + settings.permutations() + " permutations and seed " + settings.seed()
                        + ". Other tests are two-sided signed-rank tests or Spearman's. No p is corrected for the others");
        sheet.table(
                "clusters",
                "Significant clusters",
                List.of("test", "p", "testing_from", "testing_to", "training_from", "training_to"),
                clusters);
    }

    private static List<String> ends(Axis axis, IntStream places) {
        IntSummaryStatistics range = places.summaryStatistics();
        return IntStream.of(range.getMin(), range.getMax())
                .mapToObj(place -> Sheet.text(
                        axis.values().isEmpty() ? Double.NaN : axis.values().get(place)))
                .toList();
    }
}
