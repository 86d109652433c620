package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Figure.Kind;
import org.upstate.core.report.Figure.Series;
import org.upstate.core.report.Grid;
import org.upstate.core.report.Measure;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Report;
import org.upstate.core.report.Section;

/** A report in the making. A heard cue or a current can show in anything drawn from the EEG, so all that reveals the arm. */
final class Findings {
    private final Map<String, String> parameters = new LinkedHashMap<>();
    private final List<Report.Notice> notices = new ArrayList<>();
    private final List<Measure> measures = new ArrayList<>();
    private final List<Figure> figures = new ArrayList<>();
    private final List<DataTable> tables = new ArrayList<>();
    private final List<Grid> grids = new ArrayList<>();
    private final Set<String> ids = new HashSet<>();

    void method(String name, String text) {
        parameters.put(name, text);
    }

    /** For results of the EEG. */
    Part ofEeg(Section section) {
        return new Part(section, true);
    }

    /** For results of the hypnogram and the events alone. */
    Part ofRecords(Section section) {
        return new Part(section, false);
    }

    Report report() {
        return new Report(Report.VERSION, parameters, notices, measures, figures, tables, grids);
    }

    private String unique(String wanted) {
        String base =
                wanted.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("-$", "");
        String id = base;
        for (int copy = 2; !ids.add(id); copy++) {
            id = base + "-" + copy;
        }
        return id;
    }

    /** One section's results of one kind. */
    final class Part {
        private final Section section;
        private final boolean revealsArm;

        private Part(Section section, boolean revealsArm) {
            this.section = section;
            this.revealsArm = revealsArm;
        }

        void notice(String text) {
            notices.add(new Report.Notice(text, revealsArm));
        }

        void measure(String name, String label, String unit, @Nullable String condition, double value) {
            measures.add(new Measure(name, section, label, unit, condition, value, revealsArm));
        }

        void measure(Measure measure) {
            measures.add(measure);
        }

        void table(String id, String title, List<String> columns, List<List<String>> rows) {
            if (!rows.isEmpty()) {
                tables.add(new DataTable(unique(id), section, title, columns, rows, revealsArm));
            }
        }

        /** Values come by channel, then frequency, then time. */
        void grid(
                String name,
                @Nullable String condition,
                String unit,
                Map<String, Average> byChannel,
                double[] hz,
                double[] timesS) {
            if (byChannel.values().stream().allMatch(average -> average.trials() == 0)) {
                return;
            }
            grids.add(new Grid(
                    name,
                    condition,
                    unit,
                    List.copyOf(byChannel.keySet()),
                    byChannel.values().stream().map(Average::trials).toList(),
                    Arrays.stream(hz).boxed().toList(),
                    Arrays.stream(timesS).boxed().toList(),
                    Numbers.list(byChannel.values().stream()
                            .flatMapToDouble(average -> Arrays.stream(average.mean()))
                            .toArray()),
                    revealsArm));
        }

        Plot plot(String id, String title, String caption) {
            return new Plot(id, title, caption);
        }

        /** A figure that lacks only its data. One whose data is all missing is left out. */
        final class Plot {
            private final String id;
            private final String title;
            private final String caption;
            private List<Double> marks = List.of();

            private Plot(String id, String title, String caption) {
                this.id = id;
                this.title = title;
                this.caption = caption;
            }

            Plot marking(double... places) {
                marks = Arrays.stream(places).filter(Double::isFinite).boxed().toList();
                return this;
            }

            void draw(Kind kind, Axis x, Axis value, List<Series> series) {
                draw(kind, x, Axis.NONE, value, series);
            }

            /** @param cells row by row, from the bottom up */
            void map(Kind kind, Axis x, Axis y, Axis value, double[] cells) {
                int width = x.values().size();
                List<Series> rows = new ArrayList<>();
                for (int row = 0; row < y.values().size(); row++) {
                    rows.add(Series.of("", Arrays.copyOfRange(cells, row * width, (row + 1) * width)));
                }
                draw(kind, x, y, value, rows);
            }

            void draw(Kind kind, Axis x, Axis y, Axis value, List<Series> series) {
                if (series.stream().anyMatch(one -> one.values().stream().anyMatch(number -> number != null))) {
                    figures.add(new Figure(
                            unique(id), section, title, caption, kind, x, y, value, series, marks, revealsArm));
                }
            }
        }
    }
}
