package org.upstate.agent.amplifier;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Tells the technician what happens to a connection, without letting a night-long fault flood the screen. */
final class Notices {
    private static final int MOST_A_MINUTE = 12;
    private static final long MINUTE_NANOS = 60_000_000_000L;

    private final Consumer<String> out;
    private final Set<String> said = new HashSet<>();
    private long minuteNanos = System.nanoTime();
    private int thisMinute;

    Notices(Consumer<String> out) {
        this.out = out;
    }

    void once(String text) {
        if (said.add(text)) {
            out.accept(text);
        }
    }

    void change(String text) {
        if (System.nanoTime() - minuteNanos > MINUTE_NANOS) {
            minuteNanos = System.nanoTime();
            thisMinute = 0;
        }
        if (++thisMinute <= MOST_A_MINUTE) {
            out.accept(thisMinute < MOST_A_MINUTE ? text : "the connection keeps changing");
        }
    }
}
