package org.upstate.server.web;

import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.BadInputException;

/** The ways in which a service says no, to a page and a REST route alike. */
public final class Refusals {
    private static final int MAX_NAME_LENGTH = 80;

    private Refusals() {}

    public static ResponseStatusException notFound(String what) {
        return new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no such " + what + ".");
    }

    public static ResponseStatusException conflict(String why) {
        return new ResponseStatusException(HttpStatus.CONFLICT, why);
    }

    public static <T> T required(@Nullable T value, String field) {
        if (value == null) {
            throw new BadInputException("The " + field + " is missing.");
        }
        return value;
    }

    /** A short line that someone typed, without the space around it. */
    public static String name(@Nullable String typed, String field) {
        String name = required(typed, field).strip();
        if (name.isEmpty() || name.length() > MAX_NAME_LENGTH || name.chars().anyMatch(Character::isISOControl)) {
            throw new BadInputException(
                    "The " + field + " must be one line of 1 to " + MAX_NAME_LENGTH + " characters.");
        }
        return name;
    }
}
