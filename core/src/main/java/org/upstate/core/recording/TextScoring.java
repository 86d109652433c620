package org.upstate.core.recording;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.table.Table;

/** Hypnograms in rows: tables with a header, Noxturnal's event lists, Domino's profiles, and bare lists. */
final class TextScoring {
    private static final String STAGE =
            "stage|sleep stage|stages|sleep stages|hypnogram|score|stade|stadium|schlafstadium";
    /** A column in which stages stand among other events. */
    private static final String EVENT =
            "event|événement|évènement|ereignis|evento|description|annotation|trial_type|label";

    private static final String ONSET = EventTable.ONSET + "|start|start (s)|start time|time|time (s)|time (hh:mm:ss)"
            + "|clock time|timestamp|heure de début|début|anfangszeit|startzeit|zeit|hora de inicio";
    private static final String END = "end|end (s)|end time|stop|heure de fin|fin|endzeit";
    private static final String DURATION = EventTable.DURATION + "|durée|dauer|duración|durata";
    private static final String EPOCH = "epoch|epoch number|epoch no|époque|epoche";
    /** A first column with no header, which may count epochs or seconds. */
    private static final String POSITION = "position in the night";

    private static final Pattern RATE = Pattern.compile("(?idm)^[^\\w\\n]*+Rate:\\h*(\\d+(?:[.,]\\d+)?)\\h*s\\W*$");
    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d[\\d.,]*([eE][+-]?\\d+)?");
    private static final Pattern OTHER_UNIT =
            Pattern.compile("(?i)(onset|start|time|duration|end)[\\W_]+(ms|msec|min|minutes|h|hours|samples?)\\W*");

    private final Scoring into;
    private final Table table;
    private final boolean mixed;

    private TextScoring(Scoring into, Table table) {
        this.into = into;
        this.table = table;
        mixed = !table.has(STAGE);
    }

    static void read(String text, Scoring into) {
        if (text.isBlank()) {
            throw new BadInputException(into.name + ": is empty");
        }
        Matcher rate = RATE.matcher(text);
        boolean domino = rate.find();
        if (domino) {
            into.stateEpoch(Double.parseDouble(rate.group(1).replace(',', '.')));
        }
        // Joined, so that these words stay one cell where spaces separate the columns.
        String joined =
                text.replaceAll("(?i)\\b(?:sleep\\h+)?stage\\h+([1-4WR?]|N[1-4]|REM)(?![\\p{L}\\d])", "Stage_$1");
        Table table = withHeader(into.name, joined, into.names);
        into.format = "table";
        if (table == null && !Table.hasHeader(joined, ONSET, DURATION)) {
            table = Table.withoutHeader(into.name, joined, cells -> columnsOf(cells, into.names));
            into.format = domino ? "Domino" : "list";
        }
        if (table == null) {
            throw new BadInputException(into.name + ": has no column named stage, and no line that ends in a stage such"
                    + " as W, N1, N2, N3 or R. A table needs a header with onset, duration, stage");
        }
        new TextScoring(into, table).read(domino);
    }

    private static @Nullable Table withHeader(String name, String text, StageNames names) {
        // The fullest header first: a title such as "Hypnogram" above it must not be taken for one.
        for (String[] columns : new String[][] {{STAGE, ONSET}, {STAGE, EPOCH}, {EVENT, ONSET}, {STAGE}}) {
            if (Table.hasHeader(text, columns)) {
                if (columns.length == 1 && isTitle(name, text, names)) {
                    return null;
                }
                return Table.parse(name, text, columns);
            }
        }
        return null;
    }

    /** Whether the word that looked like a header stands above rows of another shape. */
    private static boolean isTitle(String name, String text, StageNames names) {
        try {
            Table table = Table.parse(name, text, STAGE);
            String first = table.rows().isEmpty() ? null : table.rows().get(0).optional(STAGE);
            return first != null && !looksLikeStage(first, names);
        } catch (BadInputException moreCellsThanTheHeader) {
            return true;
        }
    }

    /** Any short word passes, so that a list's first epochs are refused rather than skipped as a title. */
    private static boolean looksLikeStage(String cell, StageNames names) {
        return names.knows(cell) || StageNames.isCode(cell) || cell.matches("[\\p{L}\\d]{1,2}");
    }

    private static List<String> columnsOf(List<String> row, StageNames names) {
        List<String> cells = new ArrayList<>(row);
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        int times = (int) cells.stream().takeWhile(TextScoring::isTime).count();
        if (cells.size() == 2 && times == 0 && names.knows(cells.get(0)) && isTime(cells.get(1))) {
            return List.of("stage", ClockColumn.isClock(cells.get(1)) ? "onset" : POSITION);
        }
        int stage = Math.min(times, cells.size() - 1);
        boolean notes = stage + 1 < cells.size();
        if (stage < 0
                || !(notes ? stage > 0 && names.knows(cells.get(stage)) : looksLikeStage(cells.get(stage), names))) {
            return List.of();
        }
        List<String> columns = new ArrayList<>(columnsAfter(cells.subList(0, stage)));
        while (!columns.isEmpty() && columns.size() < row.size()) {
            columns.add("note " + columns.size());
        }
        return columns;
    }

    private static boolean isTime(String cell) {
        return NUMBER.matcher(cell).matches() || ClockColumn.isClock(cell);
    }

    /** The names of the times that stand before the stage, and its own. */
    private static List<String> columnsAfter(List<String> before) {
        List<Boolean> clocks = before.stream().map(ClockColumn::isClock).toList();
        return switch (before.size()) {
            case 0 -> List.of("stage");
            case 1 -> List.of(clocks.get(0) ? "onset" : POSITION, "stage");
            case 2 ->
                clocks.get(1)
                        ? (clocks.get(0) ? List.of("onset", "end", "stage") : List.of("epoch", "onset", "stage"))
                        : List.of("onset", "duration", "stage");
            default -> List.of();
        };
    }

    private void read(boolean evenEpochs) {
        for (String column : table.columns()) {
            if (OTHER_UNIT.matcher(column).matches()) {
                throw new BadInputException(into.name + ": the column " + column + " must be in seconds");
            }
        }
        String column = mixed ? EVENT : STAGE;
        List<Table.Row> rows = table.rows().stream()
                .filter(row -> !mixed || into.names.knows(Objects.requireNonNullElse(row.optional(EVENT), "")))
                .toList();
        if (rows.isEmpty()) {
            return;
        }
        List<@Nullable Stage> stages = new ArrayList<>();
        rows.forEach(row -> stages.add(stage(row, column)));
        boolean clock = table.has(ONSET) && ClockColumn.isClock(rows.get(0).text(ONSET));
        boolean counted = !table.has(ONSET) && (!table.has(POSITION) || countsEpochs(rows));
        double[] onsetsS =
                clock ? ClockColumn.onsetsS(rows, ONSET, into) : counted ? epochOnsetsS(rows) : secondsS(rows);
        for (int i = 0; i < rows.size(); i++) {
            Table.Row row = rows.get(i);
            double durationS = counted || evenEpochs ? into.epochS() : Double.NaN;
            if (table.has(DURATION) && row.optional(DURATION) != null) {
                durationS = row.number(DURATION);
                if (counted && !table.has(EPOCH) && i + 1 < rows.size()) {
                    onsetsS[i + 1] = onsetsS[i] + durationS;
                }
            } else if (table.has(END) && table.has(ONSET)) {
                durationS = clock ? ClockColumn.between(row, ONSET, END) : row.number(END) - onsetsS[i];
            }
            into.add("line " + row.line(), onsetsS[i], durationS, stages.get(i));
        }
        if (mixed) {
            into.format = clock ? "event list with clock times" : "event list";
            warnOfLeftOutEpochs();
        }
    }

    /** An event as long as an epoch, many times over, is likely a stage in words that are not known. */
    private void warnOfLeftOutEpochs() {
        TreeSet<String> words = new TreeSet<>();
        for (Table.Row row : table.rows()) {
            String word = row.optional(EVENT);
            if (word != null && !into.names.knows(word)) {
                words.add(word);
            }
        }
        for (String word : words) {
            List<Table.Row> rows = table.rows().stream()
                    .filter(row -> word.equals(row.optional(EVENT)))
                    .toList();
            if (rows.stream()
                    .allMatch(row -> row.isNumber(DURATION)
                            && row.number(DURATION) > 0
                            && row.number(DURATION) % into.epochS() == 0)) {
                into.warnings.add(
                        into.name + ": \"" + word + "\" lasts whole epochs but is not a known stage, so it was"
                                + " left out. If it is one, say which with --codes, as in \"" + word + "=W\"");
            }
        }
    }

    private @Nullable Stage stage(Table.Row row, String column) {
        String cell = row.optional(column);
        if (cell == null || into.names.knows(cell)) {
            return cell == null ? null : into.names.stage(cell);
        }
        String cause = "stage \"" + cell + "\" is not one of W, N1, N2, N3, R or n/a";
        if (!StageNames.isCode(cell)) {
            throw row.mistake(cause + "; give its meaning with --codes, as in \"" + cell + "=N2\"");
        }
        List<String> codes = table.rows().stream()
                .map(other -> Objects.requireNonNullElse(other.optional(column), ""))
                .filter(code -> StageNames.isCode(code) && !into.names.knows(code))
                .distinct()
                .sorted()
                .limit(12)
                .toList();
        throw row.mistake(cause + ". Labs number stages differently, so say what " + String.join(", ", codes)
                + (codes.size() == 1 ? " means" : " mean") + " with --codes, in the form " + StageNames.EXAMPLE);
    }

    private static boolean countsEpochs(List<Table.Row> rows) {
        long steps = IntStream.range(1, rows.size())
                .filter(i -> rows.get(i).number(POSITION) - rows.get(i - 1).number(POSITION) == 1)
                .count();
        return steps > 0 && 2 * steps >= rows.size() - 1;
    }

    private double[] secondsS(List<Table.Row> rows) {
        String column = table.has(ONSET) ? ONSET : POSITION;
        double[] onsetsS = rows.stream().mapToDouble(row -> row.number(column)).toArray();
        for (int i = 1; i < onsetsS.length && column.equals(POSITION); i++) {
            if (onsetsS[i] <= onsetsS[i - 1]) {
                throw rows.get(i)
                        .mistake("its numbers do not rise, so they are neither onsets nor epoch numbers;"
                                + " add a header that names the column of stages \"stage\"");
            }
        }
        return onsetsS;
    }

    /** Epochs are numbered from 1, unless one is numbered 0. */
    private double[] epochOnsetsS(List<Table.Row> rows) {
        String column = table.has(EPOCH) ? EPOCH : POSITION;
        if (!table.has(column)) {
            return IntStream.range(0, rows.size())
                    .mapToDouble(i -> i * into.epochS())
                    .toArray();
        }
        int first = rows.stream().anyMatch(row -> row.number(column) == 0) ? 0 : 1;
        return rows.stream()
                .mapToDouble(row -> (row.number(column) - first) * into.epochS())
                .toArray();
    }
}
