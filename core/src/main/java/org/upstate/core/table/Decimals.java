package org.upstate.core.table;

import java.util.List;
import java.util.regex.Pattern;
import org.upstate.core.Limits;

/** Reads a table's numbers. Whether "1,470" is a fraction is settled by the table's other cells, never guessed. */
final class Decimals {
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern COMMA_GROUPS = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
    private static final Pattern POINT_GROUPS = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
    private static final Pattern GROUPING = Pattern.compile("(?<=\\d)[ '\u2019\u00A0\u202F](?=\\d{3}(\\D|$))");

    private final boolean semicolons;
    private boolean points;
    private boolean commas;

    Decimals(List<List<String>> rows, char separator) {
        for (List<String> row : rows) {
            for (String cell : row) {
                if (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0) {
                    String text = tidy(cell);
                    boolean byPoint = Double.isFinite(withPoint(text));
                    boolean byComma = Double.isFinite(withComma(text));
                    points |= byPoint && !byComma;
                    commas |= byComma && !byPoint;
                }
            }
        }
        semicolons = separator == ';';
    }

    /** The cell's value; the exception's message says what is wrong with it. */
    double parse(String cell) {
        String text = tidy(cell);
        double byPoint = withPoint(text);
        double byComma = withComma(text);
        if (!Double.isFinite(byPoint) && !Double.isFinite(byComma)) {
            throw new NumberFormatException("is not a number");
        }
        if (!Double.isFinite(byPoint)) {
            return byComma;
        }
        if (!Double.isFinite(byComma) || byPoint == byComma) {
            return byPoint;
        }
        if (text.contains(".")) {
            // Three decimals after a point are far more common than points between thousands.
            return commas && !points ? byComma : byPoint;
        }
        if (semicolons && !points) {
            // Spreadsheets use semicolons where the comma is taken.
            return byComma;
        }
        if (points == commas) {
            throw new NumberFormatException("could be " + byPoint + " or " + byComma + "; write the one that you mean");
        }
        return commas ? byComma : byPoint;
    }

    private static String tidy(String cell) {
        // No number is that long, and the patterns would take very long to say so.
        return cell.length() > Limits.WORD_CHARACTERS
                ? ""
                : GROUPING.matcher(cell.replace('\u2212', '-')).replaceAll("");
    }

    private static double withPoint(String text) {
        return plain(COMMA_GROUPS.matcher(text).matches() ? text.replace(",", "") : text);
    }

    private static double withComma(String text) {
        String ungrouped = POINT_GROUPS.matcher(text).matches() ? text.replace(".", "") : text;
        return ungrouped.contains(".") ? Double.NaN : plain(ungrouped.replace(',', '.'));
    }

    private static double plain(String text) {
        return PLAIN.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    }
}
