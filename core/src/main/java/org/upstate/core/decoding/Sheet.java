package org.upstate.core.decoding;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Figure.Kind;
import org.upstate.core.report.Measure;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Report;
import org.upstate.core.report.Section;
import org.upstate.core.signal.Electrode;

/** A report in the making. All of it but the methods could tell sham from stimulation, and is marked so. */
final class Sheet {
    static final Axis AUC = Axis.of("AUC", "");

    private static final int FEWEST_FOR_A_HEAD = 8;

    private final Map<String, String> methods = new LinkedHashMap<>();
    private final List<Report.Notice> notices = new ArrayList<>();
    private final List<Measure> measures = new ArrayList<>();
    private final List<Figure> figures = new ArrayList<>();
    private final List<DataTable> tables = new ArrayList<>();

    Sheet(DecodingOptions options, List<String> channels) {
        method("Classes", String.join(" against ", options.classes()));
        method("Channels", String.join(", ", channels));
        method(
                "Trials",
                "Resampled to " + text(options.rateHz()) + " Hz; zero-phase FIR of " + text(options.lowHz()) + "–"
                        + text(options.highHz()) + " Hz; "
                        + (options.clean() ? "Tukey outliers dropped or interpolated; " : "")
                        + (options.removeEyes() ? "eye movements removed by ICA; " : "")
                        + "moving mean of " + text(1000 * options.smoothingS()) + " ms; no baseline taken off");
        method("Classifier", options.shrinkage() ? "LDA with Ledoit–Wolf shrinkage" : "LDA");
    }

    static String text(double value) {
        return Numbers.text(value, 4);
    }

    void method(String name, String text) {
        methods.put(name, text);
    }

    void notice(String text) {
        notices.add(new Report.Notice(text, true));
    }

    void measure(String name, String label, String unit, double value) {
        measures.add(new Measure(name, Section.EFFECTS, label, unit, null, value, true));
    }

    void table(String id, String title, List<String> columns, List<List<String>> rows) {
        tables.add(new DataTable(id, Section.EFFECTS, title, columns, rows, true));
    }

    /** What each recording gave, and what preparation did to it. */
    void recordings(List<Trials> all, DecodingOptions options) {
        table(
                "recordings",
                "Recordings and their trials",
                List.of("recording", options.classes().get(0), options.classes().get(1), "notes"),
                all.stream()
                        .map(one -> List.of(
                                one.origin.name(),
                                "" + one.count(false),
                                "" + one.count(true),
                                String.join(". ", one.origin.notes())))
                        .toList());
    }

    /** The mean curves; there may be no adaptation nights. */
    void nightCurves(Axis time, List<double[]> experimental, List<double[]> adaptation) {
        List<double[]> means = Stream.of(experimental, adaptation)
                .filter(curves -> !curves.isEmpty())
                .map(Series::mean)
                .toList();
        table(
                "auc",
                "AUC at each time",
                List.of("time", "auc", "adaptation_auc").subList(0, 1 + means.size()),
                IntStream.range(0, time.values().size())
                        .mapToObj(i -> Stream.concat(
                                        Stream.of(time.values().get(i)),
                                        means.stream().map(auc -> auc[i]))
                                .map(Sheet::text)
                                .toList())
                        .toList());
    }

    /** The mean of some curves, in a band of its standard error. */
    static Figure.Series band(String name, List<double[]> curves) {
        return new Figure.Series(name, Numbers.list(Series.mean(curves)), Numbers.list(Series.standardError(curves)));
    }

    void lines(Title title, Axis x, Axis value, List<Figure.Series> series, List<Integer> significant) {
        figure(title, Kind.LINES, x, Axis.NONE, value, series, significant);
    }

    /** A map of AUC, row after row. It is drawn less 0.5, so that chance has no colour. */
    void map(Title title, Axis testing, Axis training, double[] auc, List<Integer> significant) {
        int columns = testing.values().size();
        List<Figure.Series> rows = IntStream.range(0, training.values().size())
                .mapToObj(row -> Figure.Series.of("", Series.of(columns, i -> auc[row * columns + i] - 0.5)))
                .toList();
        figure(title, Kind.SIGNED_MAP, testing, training, Axis.of("AUC less 0.5", ""), rows, significant);
    }

    /** A point for each participant in each cell. */
    void points(Title title, List<String> cells, Axis value, List<String> participants, List<double[]> values) {
        List<Figure.Series> series = IntStream.range(0, values.size())
                .mapToObj(i -> Figure.Series.of(participants.get(i), values.get(i)))
                .toList();
        figure(title, Kind.PARTICIPANTS, Axis.named("", cells), Axis.NONE, value, series, List.of());
    }

    void pattern(List<String> channels, double[] uv, double timeS, DecodingOptions options) {
        boolean head = channels.size() >= FEWEST_FOR_A_HEAD
                && channels.stream().allMatch(label -> Electrode.of(label) != null);
        Title title = new Title(
                "pattern",
                "Channel pattern at " + text(timeS) + " s",
                "How much each channel moves with one SD of the classifier's score. Positive is higher for "
                        + options.classes().get(1) + ".");
        figure(
                title,
                head ? Kind.SCALP : Kind.BARS,
                Axis.named("Channel", channels),
                Axis.NONE,
                Axis.of("Pattern", "µV"),
                List.of(Figure.Series.of("", uv)),
                List.of());
    }

    Report report() {
        return new Report(Report.VERSION, methods, notices, measures, figures, tables, List.of());
    }

    private void figure(
            Title title, Kind kind, Axis x, Axis y, Axis value, List<Figure.Series> series, List<Integer> significant) {
        figures.add(new Figure(
                title.id,
                Section.EFFECTS,
                title.text,
                title.caption,
                kind,
                x,
                y,
                value,
                series,
                List.of(),
                true,
                significant));
    }

    /** A figure's words. */
    record Title(String id, String text, String caption) {}
}
