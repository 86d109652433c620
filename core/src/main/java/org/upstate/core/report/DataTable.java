package org.upstate.core.report;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A table of results.
 *
 * @param id unique in a report, and fit for a file name or an address
 * @param columns each with its unit
 * @param rows numbers are written with a decimal point, and {@code n/a} is missing
 */
public record DataTable(
        String id, Section section, String title, List<String> columns, List<List<String>> rows, boolean revealsArm) {
    private static final Pattern FORMULA = Pattern.compile("[=@].*|[+-](?![\\d.]+$).+");

    /** Tab-separated, with a header. */
    public String tsv() {
        return Stream.concat(Stream.of(columns), rows.stream())
                .map(DataTable::line)
                .collect(Collectors.joining());
    }

    /** One row of a tab-separated file. Text that a spreadsheet would run as a formula gets an apostrophe. */
    public static String line(List<String> cells) {
        return cells.stream()
                .map(cell -> cell.replace('\t', ' ').replace('\n', ' ').replace('\r', ' '))
                .map(cell -> FORMULA.matcher(cell).matches() ? "'" + cell : cell)
                .collect(Collectors.joining("\t", "", "\n"));
    }
}
