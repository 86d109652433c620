package org.upstate.core.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;

/**
 * A table with a header, separated by tabs, commas, semicolons, bars or spaces. The header is the first line that names
 * the required columns, so titles may stand above it. Names match whatever their case, spaces and punctuation, and a
 * column may be asked for by several names, as in {@code "onset|start"}. Empty rows and {@code #} comments are skipped.
 */
public final class Table {
    private static final List<Character> SEPARATORS = List.of('\t', ',', ';', '|', ' ');
    private static final int HEADER_WITHIN_LINES = 100;
    private static final Set<String> MISSING = Set.of("", "n/a", "na", "nan", "null", "#n/a");
    private static final Pattern PADDING =
            Pattern.compile("^[\\s\\h\u200B\uFEFF]+|(?<![\\s\\h\u200B\uFEFF])[\\s\\h\u200B\uFEFF]++$");
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

    private static final Pattern UNIT = Pattern.compile("-?|[(\\[].*[)\\]]|s|sec|seconds");
    /** No Western word has such a run; it is another script's code page, read as Windows-1252. */
    private static final Pattern GARBLED = Pattern.compile("[\u00A1-\u00FF]{3}[\u00A1-\u1FFF]|(\u0192.){2}");

    private final String name;
    private final long headerLine;
    private final List<String> columns;
    private final List<String> keys;
    private final List<Row> rows = new ArrayList<>();
    private final Decimals decimals;
    private final Map<String, Integer> places = new ConcurrentHashMap<>();

    private Table(String name, List<String> lines, int header, char separator) {
        this(name, lines, header, separator, cells(lines.get(header), separator));
    }

    private Table(String name, List<String> lines, int header, char separator, List<String> columns) {
        this.name = name;
        this.columns = columns;
        headerLine = header + 1L;
        keys = keys(columns);
        String body = String.join("\n", lines.subList(header + 1, lines.size()));
        if (separator != ' ') {
            Limits.require(name, "cells", Text.count(body, separator), Limits.CELLS);
        }
        try {
            for (CsvRecord record : records(body, separator)) {
                add(new Row(header + 1 + record.getStartingLineNumber(), trimmed(record)));
            }
        } catch (CsvParseException error) {
            throw new BadInputException(
                    name
                            + (isTooLarge(error)
                                    ? ": has a row of over " + Limits.COLUMNS
                                            + " cells or 16 MB; do its quotation marks pair up?"
                                    : ": its quotation marks do not pair up"),
                    error);
        }
        decimals = new Decimals(rows.stream().map(row -> row.cells).toList(), separator);
    }

    public static Table read(Path file, String... requiredColumns) throws IOException {
        return parse(file.toString(), Text.read(file), requiredColumns);
    }

    /** Reads an uploaded file: text, or the first sheet of an Excel workbook that has the columns. */
    public static Table decode(String name, byte[] bytes, String... requiredColumns) {
        BadInputException first = null;
        for (String sheet : texts(name, bytes)) {
            try {
                return parse(name, sheet, requiredColumns);
            } catch (BadInputException notThisSheet) {
                first = first == null ? notThisSheet : first;
            }
        }
        throw first == null ? new BadInputException(name + ": is empty") : first;
    }

    /** As {@link #decode}, when no column is known: the header is the first row of words that is about as wide as any. */
    public static Table decodeAny(String name, byte[] bytes) {
        String text = texts(name, bytes).stream()
                .max(Comparator.comparingInt(String::length))
                .orElse("");
        List<String> lines = lines(name, text);
        int header = -1;
        char chosen = ',';
        long most = 0;
        for (char separator : SEPARATORS.subList(0, SEPARATORS.indexOf(' '))) {
            List<List<String>> top = lines.stream()
                    .limit(HEADER_WITHIN_LINES)
                    .map(line -> cells(line, separator).stream()
                            .filter(cell -> !cell.isEmpty())
                            .toList())
                    .toList();
            int widest = top.stream().mapToInt(List::size).max().orElse(0);
            for (int line = 0; line < top.size(); line++) {
                long words = top.get(line).stream()
                        .filter(cell -> cell.chars().anyMatch(Character::isLetter))
                        .count();
                if (3 * words >= 2L * widest && words > 0) {
                    if (words > most) {
                        most = words;
                        header = line;
                        chosen = separator;
                    }
                    break;
                }
            }
        }
        if (header < 0) {
            throw new BadInputException(
                    name + (text.isBlank() ? ": is empty" : ": has no header that names its columns"));
        }
        return new Table(name, lines, header, chosen);
    }

    /** Reads text from {@link Text}; the name stands for it in messages. */
    public static Table parse(String name, String text, String... requiredColumns) {
        List<String> lines = lines(name, text);
        List<String> fewestMissing = List.of(requiredColumns);
        for (int line = 0; line < Math.min(lines.size(), HEADER_WITHIN_LINES); line++) {
            for (char separator : SEPARATORS) {
                List<String> keys = keys(cells(lines.get(line), separator));
                List<String> missing = Arrays.stream(requiredColumns)
                        .filter(column -> indexOf(keys, column) < 0)
                        .toList();
                if (missing.isEmpty() && !keys.isEmpty()) {
                    return new Table(name, lines, line, separator);
                }
                fewestMissing = missing.size() < fewestMissing.size() ? missing : fewestMissing;
            }
        }
        if (text.isBlank()) {
            throw new BadInputException(name + ": is empty");
        }
        throw new BadInputException(name + ": has no column named " + firstNames(fewestMissing)
                + "; it needs a header with " + firstNames(List.of(requiredColumns)));
    }

    /**
     * Reads text that has no header. Its rows start at the first line for whose cells {@code columnsOf} gives names.
     *
     * @return null when there is no such line
     */
    public static @Nullable Table withoutHeader(String name, String text, UnaryOperator<List<String>> columnsOf) {
        List<String> lines = lines(name, text);
        for (int line = 0; line < Math.min(lines.size(), HEADER_WITHIN_LINES); line++) {
            for (char separator : SEPARATORS) {
                List<String> columns = columnsOf.apply(cells(lines.get(line), separator));
                if (!columns.isEmpty()) {
                    return new Table(name, lines, line - 1, separator, columns);
                }
            }
        }
        return null;
    }

    /** Whether {@link #parse} would find a header with these columns. */
    public static boolean hasHeader(String text, String... columns) {
        return text.lines()
                .limit(HEADER_WITHIN_LINES)
                .flatMap(line -> SEPARATORS.stream().map(separator -> keys(cells(line, separator))))
                .anyMatch(keys -> Arrays.stream(columns).allMatch(column -> indexOf(keys, column) >= 0));
    }

    /** The text of a file that {@link #decode} would take: one, or one for each sheet of a workbook. */
    public static List<String> texts(String name, byte[] bytes) {
        Limits.require(name, "bytes", bytes.length, Limits.TEXT_BYTES);
        if (Workbook.is(bytes)) {
            return Workbook.sheets(name, bytes);
        }
        String text = Text.decode(bytes);
        if (text.indexOf('\0') >= 0) {
            throw new BadInputException(name + ": is neither text nor an .xlsx workbook; save it as one of those");
        }
        return List.of(text);
    }

    /** Counted from 1. */
    public long headerLine() {
        return headerLine;
    }

    /** The header, as it was written. */
    public List<String> columns() {
        return columns;
    }

    /** The named columns that none of these would find. */
    public List<String> columnsOtherThan(List<String> wanted) {
        return IntStream.range(0, columns.size())
                .filter(i -> !keys.get(i).isEmpty() && wanted.stream().noneMatch(column -> indexOf(keys, column) == i))
                .mapToObj(columns::get)
                .toList();
    }

    public boolean has(String column) {
        return indexOf(keys, column) >= 0;
    }

    public List<Row> rows() {
        return List.copyOf(rows);
    }

    private void add(Row row) {
        List<String> cells = row.cells;
        boolean decoration = cells.equals(columns)
                || cells.get(0).startsWith("# ")
                || cells.get(0).startsWith("```")
                || (rows.isEmpty() && cells.stream().allMatch(UNIT.asMatchPredicate()));
        if (cells.stream().allMatch(String::isEmpty) || decoration) {
            return;
        }
        if (cells.stream().skip(columns.size()).anyMatch(cell -> !cell.isEmpty())) {
            throw row.mistake("has " + cells.size() + " cells, but the header has " + columns.size());
        }
        rows.add(row);
        Limits.require(name, "cells or more", (long) rows.size() * columns.size(), Limits.CELLS);
    }

    private static List<String> lines(String name, String text) {
        List<String> lines = Text.lines(name, text);
        String first = lines.isEmpty() ? "" : lines.get(0);
        for (char separator : SEPARATORS.subList(0, SEPARATORS.indexOf(' '))) {
            Limits.require(name + ", line 1", "columns", Text.count(first, separator) + 1, Limits.COLUMNS);
        }
        return lines;
    }

    /** The library tells its own limits from a stray quotation mark only in words. */
    private static boolean isTooLarge(Throwable error) {
        return String.valueOf(error.getMessage()).toLowerCase(Locale.ROOT).contains("maximum")
                || (error.getCause() != null && isTooLarge(error.getCause()));
    }

    /** The index of a column that is there at most once, or -1. */
    private int place(String column) {
        int index = indexOf(keys, column);
        if (index >= 0 && keys.lastIndexOf(keys.get(index)) != index) {
            throw new BadInputException(name + ": has two columns named " + columns.get(index));
        }
        return index;
    }

    private static CsvReader<CsvRecord> records(String text, char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .trimWhitespacesAroundQuotes(separator != ' ' && separator != '\t')
                .ofCsvRecord(separator == ' ' ? text.replaceAll("(?m)^\\h+", "").replaceAll("\\h+", " ") : text);
    }

    private static List<String> cells(String line, char separator) {
        try {
            return records(line, separator).stream()
                    .findFirst()
                    .map(Table::trimmed)
                    .orElse(List.of());
        } catch (CsvParseException notThisSeparator) {
            return List.of();
        }
    }

    private static List<String> trimmed(CsvRecord record) {
        return record.getFields().stream()
                .map(cell -> PADDING.matcher(cell).replaceAll(""))
                .toList();
    }

    private static List<String> keys(List<String> names) {
        return names.stream().map(Table::key).toList();
    }

    private static String key(String name) {
        return PUNCTUATION.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    }

    private static int indexOf(List<String> keys, String column) {
        for (String alias : column.split("\\|", -1)) {
            int index = keys.indexOf(key(alias));
            if (index >= 0) {
                return index;
            }
        }
        return -1;
    }

    private static String firstNames(List<String> columns) {
        return String.join(
                ", ", columns.stream().map(column -> column.split("\\|", -1)[0]).toList());
    }

    /** One row below the header. */
    public final class Row {
        private final long line;
        private final List<String> cells;

        private Row(long line, List<String> cells) {
            this.line = line;
            this.cells = cells;
        }

        /** The cell, or null if the column is absent or the cell is empty or says {@code n/a}. */
        public @Nullable String optional(String column) {
            int index = places.computeIfAbsent(column, Table.this::place);
            if (index < 0 || index >= cells.size()) {
                return null;
            }
            String cell = cells.get(index);
            if (GARBLED.matcher(cell).find()) {
                throw mistake("\"" + cell + "\" is in a code page that cannot be told; save the file as UTF-8");
            }
            return MISSING.contains(cell.toLowerCase(Locale.ROOT)) ? null : cell;
        }

        public String text(String column) {
            String cell = optional(column);
            if (cell == null) {
                throw mistake(firstNames(List.of(column)) + " is missing");
            }
            return cell;
        }

        /** A finite number, with a decimal point or a decimal comma. */
        public double number(String column) {
            String cell = text(column);
            try {
                return decimals.parse(cell);
            } catch (NumberFormatException error) {
                throw mistake(firstNames(List.of(column)) + " \"" + cell + "\" " + error.getMessage());
            }
        }

        public double number(String column, double whenMissing) {
            return optional(column) == null ? whenMissing : number(column);
        }

        public boolean isNumber(String column) {
            String cell = optional(column);
            try {
                return cell != null && Double.isFinite(decimals.parse(cell));
            } catch (NumberFormatException notANumber) {
                return false;
            }
        }

        /** Counted from 1, as an editor or a spreadsheet shows it. */
        public long line() {
            return line;
        }

        /** An error that names the file and this line. */
        public BadInputException mistake(String cause) {
            return new BadInputException(name + ", line " + line + ": " + cause);
        }
    }
}
