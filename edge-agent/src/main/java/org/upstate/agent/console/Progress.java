package org.upstate.agent.console;

import java.io.PrintStream;
import java.util.Locale;
import java.util.function.LongSupplier;

/** A progress bar on standard error. It shows nothing when that is no terminal, or for work that is over at once. */
public final class Progress implements AutoCloseable {
    private static final int WIDTH = 30;
    private static final long REDRAW_NANOS = 200_000_000;

    private final PrintStream out;
    private final boolean shown;
    private final String label;
    private final long total;
    private final LongSupplier nanos;
    private final long startNanos;
    private long drawnNanos;
    private long nextLook;
    private int drawnLength;

    /** Starts a bar for this many units of work. */
    public Progress(String label, long total) {
        this(label, total, System.err, Terminal.showsErrors(), System::nanoTime);
    }

    Progress(String label, long total, PrintStream out, boolean shown, LongSupplier nanos) {
        this.label = label;
        this.total = Math.max(1, total);
        this.out = out;
        this.shown = shown;
        this.nanos = nanos;
        startNanos = nanos.getAsLong();
        drawnNanos = startNanos;
    }

    /** Says how many units are done. Cheap enough to call for every sample. */
    public void update(long done) {
        if (!shown || done < nextLook) {
            return;
        }
        nextLook = done + total / 1000;
        long now = nanos.getAsLong();
        if (now - drawnNanos < REDRAW_NANOS || done <= 0) {
            return;
        }
        drawnNanos = now;
        double share = Math.min(1, (double) done / total);
        int filled = (int) (share * WIDTH);
        long leftS = Math.round((now - startNanos) / 1e9 * (1 - share) / share);
        draw(String.format(
                Locale.ROOT,
                "%s [%s%s] %3.0f%%  %d:%02d left",
                label,
                "#".repeat(filled),
                "-".repeat(WIDTH - filled),
                100 * share,
                leftS / 60,
                leftS % 60));
    }

    /** Wipes the bar. */
    @Override
    public void close() {
        if (drawnLength > 0) {
            draw("");
            out.print('\r');
            out.flush();
        }
    }

    private void draw(String line) {
        out.print("\r" + line + " ".repeat(Math.max(0, drawnLength - line.length())));
        out.flush();
        drawnLength = line.length();
    }
}
