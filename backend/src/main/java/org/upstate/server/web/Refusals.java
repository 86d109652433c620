package org.upstate.server.web;

import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.BadInputException;

/** The ways in which a service says no, to a page and a REST route alike. */
public final class Refusals {
    static final String NO_NUL = "Text cannot hold a NUL character.";

    private static final int MAX_NAME_LENGTH = 80;
    private static final int MAX_TEXT_LENGTH = 50_000;

    private Refusals() {}

    public static ResponseStatusException notFound(String what) {
        return new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no such " + what + ".");
    }

    public static ResponseStatusException conflict(String why) {
        return new ResponseStatusException(HttpStatus.CONFLICT, why);
    }

    public static ResponseStatusException forbidden() {
        return new ResponseStatusException(HttpStatus.FORBIDDEN, "Your role does not allow this.");
    }

    /** Refuses an edit that was made to an older version of the record. */
    public static void requireCurrent(long editedVersion, long storedVersion, String what) {
        if (editedVersion != storedVersion) {
            throw conflict("Someone else changed this " + what + " after you opened it, so your edit was not saved.");
        }
    }

    public static LocalDate pastDay(@Nullable LocalDate typed, String field, LocalDate today) {
        LocalDate day = required(typed, field);
        if (day.isAfter(today) || day.getYear() < 1900) {
            throw new BadInputException(
                    "The " + field + " must lie between 1900 and today, which " + day + " does not.");
        }
        return day;
    }

    /** Text of any number of lines, which must not be empty. */
    public static String text(@Nullable String typed, String field) {
        String text = required(typed, field).strip().replace("\r\n", "\n");
        if (text.isEmpty() || text.length() > MAX_TEXT_LENGTH || text.contains("\0")) {
            throw new BadInputException("The " + field + " must be text of 1 to " + MAX_TEXT_LENGTH + " characters.");
        }
        return text;
    }

    public static <T> T required(@Nullable T value, String field) {
        if (value == null) {
            throw new BadInputException("The " + field + " is missing.");
        }
        return value;
    }

    /** A short line that someone typed, without the space around it. */
    public static String name(@Nullable String typed, String field) {
        // A pasted no-break space looks like a space, and must not make a second code.
        String name = required(typed, field).replace('\u00a0', ' ').strip();
        if (name.isEmpty() || name.length() > MAX_NAME_LENGTH || name.chars().anyMatch(Character::isISOControl)) {
            throw new BadInputException(
                    "The " + field + " must be one line of 1 to " + MAX_NAME_LENGTH + " characters.");
        }
        return name;
    }

    /** PostgreSQL stores any text but NUL. Text that no check of ours has seen is refused there. */
    static Optional<RuntimeException> ofUnstorableText(DataAccessException error) {
        return error.getMostSpecificCause() instanceof SQLException cause
                        && ("22021".equals(cause.getSQLState()) || "22P05".equals(cause.getSQLState()))
                ? Optional.of(new ResponseStatusException(HttpStatus.BAD_REQUEST, NO_NUL))
                : Optional.empty();
    }
}
