package org.upstate.agent.console;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Objects;
import org.upstate.core.link.Message;
import org.upstate.core.recording.Stage;

/** The status line, and the keys. Each key needs Enter, so that a hand brushing the keyboard in the dark does nothing. */
public final class Bedside {
    private static final String KEYS = "Type, then Enter: p pause, c continue, w 1 2 3 r score, a automatic, quit";
    private static final long LOG_NANOS = 60_000_000_000L;
    private static final int WIDTH = 79;
    /** Redraws the line above the cursor, and so leaves alone what is being typed. */
    private static final String ABOVE = "\0337\033[A\r%s\033[K\0338";

    private final Controls night;
    private final PrintWriter out;
    private final boolean terminal;
    private long loggedNanos = System.nanoTime();
    private boolean hasLine;
    private boolean toldFault;

    public Bedside(Controls night, PrintWriter out, boolean terminal) {
        this.night = night;
        this.out = out;
        this.terminal = terminal;
    }

    /** Obeys what is typed from now on, on a thread of its own. */
    public void listen(BufferedReader keys) {
        say(KEYS);
        Thread thread = new Thread(() -> readAll(keys), "keys");
        thread.setDaemon(true);
        thread.start();
    }

    /** Brings the status line up to date; a log gets one a minute. */
    public synchronized void show(String link) {
        String fault = night.fault();
        if (fault != null && !toldFault) {
            toldFault = true;
            say("Stimulation has stopped for the night, and recording goes on: " + fault);
        }
        String line = line(night.status(), link);
        if (terminal) {
            out.printf((hasLine ? "" : "%n") + ABOVE, line.substring(0, Math.min(WIDTH, line.length())));
            hasLine = true;
        } else if (System.nanoTime() - loggedNanos >= LOG_NANOS) {
            loggedNanos = System.nanoTime();
            out.println(line);
        }
        out.flush();
    }

    public synchronized void say(String message) {
        out.println(message);
        out.flush();
        hasLine = false;
    }

    private static String line(Message.Status status, String link) {
        long seconds = (long) status.timeS();
        String closed = status.closedBecause();
        return String.format(
                        Locale.ROOT,
                        "%d:%02d:%02d  %s  %s  %d given  signal %s  %s",
                        seconds / 3600,
                        seconds / 60 % 60,
                        seconds % 60,
                        status.stage() == null
                                ? "--"
                                : status.stage() + " " + Math.round(100 * status.confidence()) + "%",
                        closed == null ? "gate open" : "closed: " + closed.replace('_', ' '),
                        status.stimuli(),
                        status.quality().replace('_', ' '),
                        link)
                .strip();
    }

    private void obey(String typed) {
        String word = typed.strip().toLowerCase(Locale.ROOT);
        switch (word) {
            case "p", "pause" -> pause(true);
            case "c", "continue", "resume" -> pause(false);
            case "w", "r", "n1", "n2", "n3" -> score(Stage.valueOf(word.toUpperCase(Locale.ROOT)));
            case "1", "2", "3" -> score(Stage.valueOf("N" + word));
            case "a", "auto", "automatic" -> {
                night.score(null);
                say("The protocol's stager decides again.");
            }
            case "quit", "end" -> night.stop();
            default -> say(KEYS);
        }
    }

    private void pause(boolean paused) {
        night.pause(paused);
        say(paused ? "Paused; recording goes on. Type c to continue." : "Continuing.");
    }

    private void score(Stage stage) {
        night.score(stage);
        say("Scored as " + stage + ".");
    }

    private void readAll(BufferedReader keys) {
        try {
            for (String typed = keys.readLine(); typed != null; typed = keys.readLine()) {
                obey(typed);
            }
        } catch (IOException error) {
            say("The keyboard cannot be read: " + Objects.requireNonNullElse(error.getMessage(), "it was closed"));
        }
    }
}
