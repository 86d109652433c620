package org.upstate.core.recording;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.upstate.core.Limits;
import org.upstate.core.table.Dates;
import org.upstate.core.table.Table;

/** Turns a column of clock times, with or without dates, into seconds from its earliest. */
final class ClockColumn {
    private static final double DAY_S = 86_400;
    private static final double HOUR_S = 3600;
    private static final Pattern CLOCK = Pattern.compile(
            "(?i)(?:(.*\\d)(?:,?\\h+|T))?([01]?\\d|2[0-3]):([0-5]\\d)(?::([0-5]\\d(?:[.,]\\d+)?))?\\h*(?:([AP])\\.?M\\.?)?"
                    + "(?:Z|\\h?[+-]\\d\\d:?\\d\\d)?");

    private ClockColumn() {}

    static boolean isClock(String cell) {
        return cell.length() <= Limits.WORD_CHARACTERS && CLOCK.matcher(cell).matches();
    }

    /** The seconds from one row's start to its end, which is less than a day later. */
    static double between(Table.Row row, String start, String end) {
        return (secondOfDay(match(row, end)) - secondOfDay(match(row, start)) + DAY_S) % DAY_S;
    }

    /** Also tells the scoring when its time 0 is. */
    static double[] onsetsS(List<Table.Row> rows, String column, Scoring into) {
        List<Matcher> clocks = rows.stream().map(row -> match(row, column)).toList();
        double[] times = clocks.stream().mapToDouble(ClockColumn::secondOfDay).toArray();
        boolean dated = clocks.stream().allMatch(clock -> clock.group(1) != null);
        double[] onsets = dated ? withDates(rows, clocks, times, into) : rollingOver(times);
        undoClockChange(onsets, times, into);
        double firstS = Arrays.stream(onsets).min().orElse(0);
        into.startTime = LocalTime.ofNanoOfDay(Math.round(firstS % DAY_S * 1e3) * 1_000_000);
        return Arrays.stream(onsets)
                .map(onset -> Math.round((onset - firstS) * 1e3) / 1e3)
                .toArray();
    }

    private static double[] rollingOver(double[] times) {
        double[] onsets = times.clone();
        for (int i = 1; i < onsets.length; i++) {
            onsets[i] += DAY_S * Math.ceil((onsets[i - 1] - 2 * HOUR_S - onsets[i]) / DAY_S);
        }
        return onsets;
    }

    /** A night is short, so of day-first and month-first the right one spans fewer days. */
    private static double[] withDates(List<Table.Row> rows, List<Matcher> clocks, double[] times, Scoring into) {
        List<String> cells = clocks.stream()
                .map(clock -> clock.group(1).replaceFirst("^(\\d\\d?[./]\\d\\d?[./])(\\d\\d)$", "$120$2"))
                .toList();
        long[] best = null;
        RuntimeException failure = null;
        for (Dates.Order order : Dates.Order.values()) {
            Dates dates = new Dates(List.of(), order);
            long[] days = new long[cells.size()];
            int row = 0;
            try {
                for (; row < days.length; row++) {
                    days[row] = dates.parse(cells.get(row)).toEpochDay();
                }
            } catch (DateTimeException error) {
                failure = failure == null
                        ? rows.get(row).mistake("\"" + cells.get(row) + "\" " + error.getMessage())
                        : failure;
                continue;
            }
            if (best == null || spread(days) < spread(best)) {
                best = days;
                into.days.clear();
            }
            if (spread(days) == spread(best)) {
                into.days.add(LocalDate.ofEpochDay(Arrays.stream(days).min().orElseThrow()));
            }
        }
        if (best == null) {
            throw Objects.requireNonNull(failure);
        }
        long first = Arrays.stream(best).min().orElseThrow();
        double[] onsets = new double[times.length];
        for (int i = 0; i < onsets.length; i++) {
            onsets[i] = (best[i] - first) * DAY_S + times[i];
        }
        return onsets;
    }

    private static long spread(long[] days) {
        return Arrays.stream(days).max().orElse(0) - Arrays.stream(days).min().orElse(0);
    }

    /** In the nights when summer time starts or ends, evenly spaced epochs jump by an hour, on the hour. */
    private static void undoClockChange(double[] onsets, double[] times, Scoring into) {
        for (int i = 3; i < onsets.length; i++) {
            double stepS = onsets[i - 1] - onsets[i - 2];
            double jumpS = onsets[i] - onsets[i - 1] - stepS;
            boolean even = stepS > 0 && stepS <= 60 && stepS == onsets[i - 2] - onsets[i - 3];
            if (even && Math.abs(jumpS) == HOUR_S && times[i] < 5 * HOUR_S && times[i] % HOUR_S < stepS) {
                for (int later = i; later < onsets.length; later++) {
                    onsets[later] -= jumpS;
                }
                into.warnings.add(
                        into.name + ": its clock jumps by an hour at " + LocalTime.ofSecondOfDay((long) times[i])
                                + ", which is taken as the start or end of summer time");
                return;
            }
        }
    }

    private static Matcher match(Table.Row row, String column) {
        Matcher clock = CLOCK.matcher(row.text(column));
        if (row.text(column).length() > Limits.WORD_CHARACTERS || !clock.matches()) {
            throw row.mistake("\"" + row.text(column) + "\" is not a time, such as 22:30:00");
        }
        return clock;
    }

    private static double secondOfDay(Matcher clock) {
        int hour = Integer.parseInt(clock.group(2));
        if (clock.group(5) != null) {
            hour = hour % 12 + (clock.group(5).equalsIgnoreCase("P") ? 12 : 0);
        }
        double seconds =
                clock.group(4) == null ? 0 : Double.parseDouble(clock.group(4).replace(',', '.'));
        return hour * HOUR_S + Integer.parseInt(clock.group(3)) * 60 + seconds;
    }
}
