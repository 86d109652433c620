package org.upstate.core;

/** Something that the user gave is wrong. The message is one line that names the file, the place and the cause. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int LONGEST = 10_000;

    public BadInputException(String message) {
        super(shortened(message));
    }

    public BadInputException(String message, Throwable cause) {
        super(shortened(message), cause);
    }

    /** A message quotes what was wrong, which may be a whole file. The place stands first and the cause last. */
    private static String shortened(String message) {
        return message == null || message.length() <= LONGEST
                ? message
                : message.substring(0, LONGEST / 20) + " … " + message.substring(message.length() - LONGEST / 20);
    }
}
