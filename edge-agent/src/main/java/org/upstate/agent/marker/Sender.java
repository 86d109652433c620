package org.upstate.agent.marker;

import java.io.Closeable;
import java.io.IOException;

/** An open connection to one kind of device. Only the outlet's thread uses it. */
interface Sender extends Closeable {
    /** Opens the device, at the start and again after each failure. */
    interface Opener {
        Sender open() throws IOException;
    }

    /** Throws {@link IllegalArgumentException}, and sends nothing, if the device cannot carry this marker. */
    void send(int code, String text) throws IOException;

    /** A marker as text, for the setting {@code send}: its text, its code, or both. */
    static String words(String format, int code, String text) {
        return switch (format) {
            case "code" -> Integer.toString(code);
            case "both" -> code + " " + text;
            default -> text;
        };
    }

    /** Ends the marker just sent, and returns when the device is ready for another. */
    default void finish() throws IOException {}

    /** Called now and then between markers; throws if the device has gone. */
    default void check() throws IOException {}
}
