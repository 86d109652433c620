package org.upstate.agent.console;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.core.link.Biocalibration;
import org.upstate.core.link.Message;

/** The status line, and the keys. Each key needs Enter, so that a hand brushing the keyboard in the dark does nothing. */
public final class Bedside {
    private static final String KEYS = """
            Type, then Enter:
              p pause, c continue        + louder, - quieter        w 1 2 3 r score, a automatic
              n TEXT note                off, on lights             b next biocalibration
              s LOST SPARE channels      ? these keys               quit ends the night""";
    /** Alarms are shown, never sounded: this computer's bell may ring in the sleeper's earphones. */
    private static final String REVERSED = "\033[7m%s\033[0m";

    private static final long LOG_NANOS = 60_000_000_000L;
    private static final int WIDTH = 79;
    /** Redraws the line above the cursor, and so leaves alone what is being typed. */
    private static final String ABOVE = "\0337\033[A\r%s\033[K\0338";

    private final Controls night;
    private final PrintWriter out;
    private final boolean terminal;
    private long loggedNanos = System.nanoTime();
    private boolean hasLine;
    private List<String> alarms = List.of();
    private int biocalibrations;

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
        Message.Panel panel = night.panel();
        panel.alarms().stream()
                .filter(alarm -> !alarms.contains(alarm))
                .forEach(alarm -> say((terminal ? REVERSED.formatted(" ALARM ") : "ALARM:") + " " + alarm));
        if (panel.alarms().isEmpty() && !alarms.isEmpty()) {
            say("No alarm now.");
        }
        alarms = panel.alarms();
        String line = line(night.status(), night.heldBecause(), link);
        if (terminal) {
            String shown = line.substring(0, Math.min(WIDTH, line.length()));
            out.printf((hasLine ? "" : "%n") + ABOVE, alarms.isEmpty() ? shown : REVERSED.formatted(shown));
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

    private static String line(Message.Status status, @Nullable String held, String link) {
        String open = held == null ? "gate open" : "cue held: " + held.replace('_', ' ');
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
                        closed == null ? open : "closed: " + closed.replace('_', ' '),
                        status.stimuli(),
                        status.quality().replace('_', ' '),
                        link)
                .strip();
    }

    private void obey(String typed) {
        String[] words = typed.strip().replace('\t', ' ').split(" +", 2);
        String word = words[0].toLowerCase(Locale.ROOT);
        String rest = words.length > 1 ? words[1] : "";
        // The first word of a stray sentence must not stop or resume a night.
        switch (rest.isEmpty() || word.matches("n|note|s|spare|b|biocal|lights|[+-]") ? word : "?") {
            case "p", "pause" -> command("pause", rest);
            case "c", "continue", "resume" -> command("resume", rest);
            case "+" -> command("louder", rest);
            case "-" -> command("quieter", rest);
            case "w", "r", "n1", "n2", "n3" -> command("stage", word);
            case "1", "2", "3" -> command("stage", "N" + word);
            case "a", "auto", "automatic" -> command("stage", "auto");
            case "n", "note" -> command("note", rest);
            case "on", "off" -> command("lights", word);
            case "lights" -> command("lights", rest);
            case "b", "biocal" -> biocalibrate(rest);
            case "s", "spare" -> command("spare", rest);
            case "quit", "end" -> command("stop", rest);
            default -> say(KEYS);
        }
    }

    private void biocalibrate(String named) {
        Biocalibration[] steps = Biocalibration.values();
        if (!named.isEmpty()) {
            command("biocal", named);
            return;
        }
        command("biocal", steps[biocalibrations].word());
        biocalibrations = (biocalibrations + 1) % steps.length;
        say(
                biocalibrations == 0
                        ? "That was the last."
                        : "  The next b marks: " + steps[biocalibrations].instruction() + ".");
    }

    private void command(String action, String value) {
        say(night.obey(new Message.Control(UUID.randomUUID(), action, value)).outcome());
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
