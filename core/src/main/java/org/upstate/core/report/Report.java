package org.upstate.core.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Everything that an analysis found, as plain data that goes to JSON and back.
 *
 * @param version of this format
 * @param parameters the settings and methods, in words; they never reveal the arm
 */
public record Report(
        int version,
        Map<String, String> parameters,
        List<Notice> notices,
        List<Measure> measures,
        List<Figure> figures,
        List<DataTable> tables,
        List<Grid> grids) {
    public static final int VERSION = 1;

    /** Something that its reader must know, such as why a part is missing. */
    public record Notice(String text, boolean revealsArm) {}

    /** Without anything that could tell sham from stimulation. */
    public Report blinded() {
        return new Report(
                version,
                parameters,
                without(notices, Notice::revealsArm),
                without(measures, Measure::revealsArm),
                without(figures, Figure::revealsArm),
                without(tables, DataTable::revealsArm),
                without(grids, Grid::revealsArm));
    }

    /** With these notices first, such as those of reading the hypnogram. They must not reveal the arm. */
    public Report withNotices(List<String> texts) {
        List<Notice> all = new ArrayList<>(
                texts.stream().map(text -> new Notice(text, false)).toList());
        all.addAll(notices);
        return new Report(version, parameters, all, measures, figures, tables, grids);
    }

    /** The value of a measure; empty when the night lacks it or it could not be had. */
    public Optional<Double> value(String name, @Nullable String condition) {
        return measures.stream()
                .filter(measure -> measure.name().equals(name) && Objects.equals(measure.condition(), condition))
                .findFirst()
                .map(Measure::value);
    }

    public Optional<Grid> grid(String name, @Nullable String condition) {
        return grids.stream()
                .filter(grid -> grid.name().equals(name) && Objects.equals(grid.condition(), condition))
                .findFirst();
    }

    /** A section's measures for reading: a row for each, and a column for the whole night and each condition. */
    public DataTable measuresTable(Section section) {
        List<Measure> some = measures.stream()
                .filter(measure -> measure.section() == section)
                .toList();
        List<Optional<String>> conditions = some.stream()
                .map(measure -> Optional.ofNullable(measure.condition()))
                .distinct()
                .toList();
        List<String> columns = new ArrayList<>(List.of("Measure"));
        conditions.forEach(condition -> columns.add(condition.orElse("Whole night")));
        Map<String, List<String>> rows = new LinkedHashMap<>();
        for (Measure measure : some) {
            List<String> row = rows.computeIfAbsent(
                    measure.name(), name -> new ArrayList<>(Collections.nCopies(columns.size(), "")));
            row.set(0, Figure.Axis.of(measure.label(), measure.unit()).heading());
            row.set(1 + conditions.indexOf(Optional.ofNullable(measure.condition())), measure.text());
        }
        return new DataTable(
                section.name().toLowerCase(Locale.ROOT) + "-measures",
                section,
                "Measures",
                columns,
                List.copyOf(rows.values()),
                some.stream().anyMatch(Measure::revealsArm));
    }

    private static <T> List<T> without(List<T> all, Predicate<T> secret) {
        return all.stream().filter(secret.negate()).toList();
    }
}
