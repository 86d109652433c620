package org.upstate.core.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one column of dates. Whether 01/02/2000 is in January is decided by the whole column, or else asked. */
public final class Dates {
    private static final String TIME = "(?:[ T]00:00(?::00)?)?";
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.](\\d{1,2})[-/.](\\d{1,2})" + TIME);
    private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d{2})(\\d{2})");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})[-/.] ?(\\d{1,2})[-/.] ?(\\d{4})" + TIME);
    private static final Pattern DAY_NAME =
            Pattern.compile("(\\d{1,2})(?:st|nd|rd|th)?[-. ]+([A-Za-z]{3,9})[-., ]+(\\d{4})");
    private static final Pattern NAME_DAY =
            Pattern.compile("([A-Za-z]{3,9})[. ]+(\\d{1,2})(?:st|nd|rd|th)?[, ]+(\\d{4})");

    /** Which of two small numbers is the day. */
    public enum Order {
        DAY_FIRST,
        MONTH_FIRST
    }

    private final List<Matcher> yearLast;
    private final @Nullable Order order;

    /** With no {@code told} order, a column in which only one order fits has that one. */
    public Dates(Collection<String> column, @Nullable Order told) {
        yearLast =
                column.stream().map(YEAR_LAST::matcher).filter(Matcher::matches).toList();
        boolean dayFirst = yearLast.stream().anyMatch(date -> number(date, 1) > 12);
        boolean monthFirst = yearLast.stream().anyMatch(date -> number(date, 2) > 12);
        Order found = dayFirst ? Order.DAY_FIRST : Order.MONTH_FIRST;
        order = told != null || dayFirst == monthFirst ? told : found;
    }

    /** A date of the column that can be read in two ways, when nothing says which. */
    public Optional<String> ambiguous() {
        return yearLast.stream()
                .filter(date -> order == null && number(date, 1) != number(date, 2))
                .map(Matcher::group)
                .findFirst();
    }

    /** Throws a {@link DateTimeException} whose message can follow the cell's text. */
    public LocalDate parse(String cell) {
        for (Pattern pattern : List.of(YEAR_FIRST, COMPACT)) {
            Matcher date = pattern.matcher(cell);
            if (date.matches()) {
                return of(number(date, 1), number(date, 2), number(date, 3));
            }
        }
        Matcher date = YEAR_LAST.matcher(cell);
        if (date.matches()) {
            if (order == null && number(date, 1) != number(date, 2)) {
                throw new DateTimeException("needs to be told whether the day or the month comes first");
            }
            int day = order == Order.DAY_FIRST ? 1 : 2;
            return of(number(date, 3), number(date, 3 - day), number(date, day));
        }
        for (int day = 1; day <= 2; day++) {
            date = (day == 1 ? DAY_NAME : NAME_DAY).matcher(cell);
            if (date.matches()) {
                return of(number(date, 3), month(date.group(3 - day)), number(date, day));
            }
        }
        throw new DateTimeException("is not a date with a four-digit year, such as 1999-12-31");
    }

    private static int month(String name) {
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(name.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new DateTimeException("has no English month; write it as 1999-12-31"))
                .getValue();
    }

    private static LocalDate of(int year, int month, int day) {
        try {
            return LocalDate.of(year, month, day);
        } catch (DateTimeException noSuchDay) {
            throw new DateTimeException("is not a day of the calendar", noSuchDay);
        }
    }

    private static int number(Matcher date, int group) {
        return Integer.parseInt(date.group(group));
    }
}
