package org.upstate.core.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plot as data. {@link Svg} draws it, and {@link #table} gives the same numbers.
 *
 * @param id unique in a report, and fit for a file name or an address
 * @param caption how to read it
 * @param x every series has one value for each of its values or names
 * @param y the vertical axis of a map, with one value for each series, or the names of stages; otherwise empty
 * @param value what the series measure; its values, if it has any, are the ends of a map's colour scale
 * @param marks places on the x axis to point out, such as a target phase
 * @param significant places on the x axis, shaded under lines; or cells of a map or heads, counted series by series
 */
public record Figure(
        String id,
        Section section,
        String title,
        String caption,
        Kind kind,
        Axis x,
        Axis y,
        Axis value,
        List<Series> series,
        List<Double> marks,
        boolean revealsArm,
        List<Integer> significant) {
    public Figure {
        significant = significant == null ? List.of() : significant;
    }

    /** One with nothing significant. */
    public Figure(
            String id,
            Section section,
            String title,
            String caption,
            Kind kind,
            Axis x,
            Axis y,
            Axis value,
            List<Series> series,
            List<Double> marks,
            boolean revealsArm) {
        this(id, section, title, caption, kind, x, y, value, series, marks, revealsArm, List.of());
    }

    public Figure withSignificant(List<Integer> places) {
        return new Figure(id, section, title, caption, kind, x, y, value, series, marks, revealsArm, places);
    }

    /** The label of an axis that runs through the night. */
    public static final String NIGHT = "Time in the recording";

    /** How the series are drawn. */
    public enum Kind {
        /** A line for each series, in a band of its errors. */
        LINES,
        /** Bars, side by side. */
        BARS,
        /** The first series as points, and any other as a line. */
        POINTS,
        /** A colour map with a row for each series. */
        MAP,
        /** The same, with colours that part at 0. */
        SIGNED_MAP,
        /** A head for each series; the x axis names electrodes. */
        SCALP,
        /** Shares of a circle; the x axis holds the middle of each petal, in degrees. */
        ROSE,
        /** A hypnogram; each value is a place in the y axis's names, and holds until the next. */
        STAGES,
        /** A series for each participant, as points by named cell, with each cell's mean and its 95 % interval. */
        PARTICIPANTS,
        /** A row for each name; the three series are the estimate and its two limits. The first row is the main one. */
        INTERVALS
    }

    /** A quantity, with its values or the names of its categories where it has them. */
    public record Axis(String label, String unit, List<Double> values, List<String> names) {
        public static final Axis NONE = of("", "");

        public static Axis of(String label, String unit, double... values) {
            return new Axis(
                    label,
                    unit,
                    Arrays.stream(values)
                            .mapToObj(value -> Math.round(value * 1e6) / 1e6)
                            .toList(),
                    List.of());
        }

        public static Axis named(String label, List<String> names) {
            return new Axis(label, "", List.of(), names);
        }

        /** Such as {@code Time (s)}. */
        public String heading() {
            return unit.isEmpty() ? label : label + " (" + unit + ")";
        }

        int size() {
            return Math.max(values.size(), names.size());
        }

        String cell(int index) {
            return names.isEmpty() ? Numbers.text(values.get(index), 6) : names.get(index);
        }
    }

    /**
     * One line, one set of bars, one head or one row of a map. Null is missing.
     *
     * @param errors standard errors; may be empty
     */
    public record Series(String name, List<@Nullable Double> values, List<@Nullable Double> errors) {
        public static Series of(String name, double... values) {
            return new Series(name, Numbers.list(values), List.of());
        }

        double at(int index) {
            return Numbers.orNaN(values.get(index));
        }

        double errorAt(int index) {
            Double error = errors.isEmpty() ? null : errors.get(index);
            return error == null ? 0 : error;
        }
    }

    /** Whether it runs through the night, and so wants a page's whole width. */
    public boolean wide() {
        return x.label().equals(NIGHT);
    }

    /** What is drawn, with a row for each place on the x axis. */
    public DataTable table() {
        List<String> columns = new ArrayList<>(List.of(x.heading()));
        for (int i = 0; i < series.size(); i++) {
            Series one = series.get(i);
            boolean map = kind == Kind.MAP || kind == Kind.SIGNED_MAP;
            String name = map ? y.heading() + " " + y.cell(i) : one.name();
            columns.add(name.isEmpty() ? value.heading() : name + ": " + value.heading());
            if (!one.errors().isEmpty()) {
                columns.add(name.isEmpty() ? "standard error" : name + ": standard error");
            }
        }
        List<List<String>> rows = new ArrayList<>();
        for (int i = 0; i < x.size(); i++) {
            List<String> row = new ArrayList<>(List.of(x.cell(i)));
            for (Series one : series) {
                Double number = one.values().get(i);
                row.add(kind == Kind.STAGES && number != null ? y.cell(number.intValue()) : Numbers.text(number, 8));
                if (!one.errors().isEmpty()) {
                    row.add(Numbers.text(one.errors().get(i), 8));
                }
            }
            rows.add(row);
        }
        return new DataTable(id, section, title, columns, rows, revealsArm);
    }
}
