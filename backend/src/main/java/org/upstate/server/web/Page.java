package org.upstate.server.web;

import java.util.List;
import org.upstate.core.BadInputException;

/**
 * A part of a long list.
 *
 * @param page counted from 1
 * @param more whether a further page follows
 */
public record Page<T>(List<T> items, int page, boolean more) {
    private static final int SIZE = 50;

    /** The SQL that picks a page's rows, and one more to tell whether it is the last. */
    public static String limitSql(int page) {
        if (page < 1) {
            throw new BadInputException("Pages are counted from 1, not " + page + ".");
        }
        return " limit " + (SIZE + 1) + " offset " + (page - 1L) * SIZE;
    }

    /** The page made of the rows that {@link #limitSql} picked. */
    public static <T> Page<T> of(List<T> rows, int page) {
        return new Page<>(rows.subList(0, Math.min(SIZE, rows.size())), page, rows.size() > SIZE);
    }
}
